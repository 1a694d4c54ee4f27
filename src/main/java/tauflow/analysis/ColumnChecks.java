package tauflow.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import tauflow.causal.Specification;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Limits;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.cohort.Value;
import tauflow.error.UsageException;

/** Checks that the columns named in an analysis file make one shape, with one role each. */
final class ColumnChecks {
    private static final int MOST_COVARIATES = 1000;
    private static final String LONG_OR_VISITS =
            "columns.wave is required for a long file, and columns.time for a file of visits. ";

    /** One end of follow-up, and one code for how it ended, may serve an event and a competing death. */
    private static final Set<List<String>> SHARED = Set.of(
            List.of("death_time", "event_time"), List.of("followed_until", "event_time"), List.of("died", "outcome"));

    private static final Set<String> OF_ID_PART = Set.of("baseline", "exposure", "exposures", "cluster");

    private ColumnChecks() {}

    static void check(SettingValues values, CohortRules rules) {
        Roles roles = rules.columns();
        List<String> covariates = Stream.concat(roles.baseline().stream(), roles.confounders().stream())
                .toList();
        if (covariates.size() > MOST_COVARIATES) {
            throw new UsageException(
                    "columns.baseline and columns.confounders name " + covariates.size() + " columns; the limit is "
                            + MOST_COVARIATES + ". Keep those that bear on the exposure, the outcome or dropout.");
        }
        if (rules.filters().size() > MOST_COVARIATES) {
            throw new UsageException("filters names " + rules.filters().size() + " columns; the limit is "
                    + MOST_COVARIATES + ". Filter on one column that marks who is in the study.");
        }
        checkShape(rules);
        checkListsByWave(values, rules);
        checkOneRoleEach(roles);
        // As a covariate, an id would leave the ingest role, and a time of death would leak future information.
        roles.byRole()
                .forEach((role, names) -> names.stream()
                        .filter(rules.design().tested()::contains)
                        .forEach(name -> {
                            throw refuse(
                                    name,
                                    "is columns." + role
                                            + ", so a regime's condition cannot test it. Test a baseline column, a confounder, an exposure or an outcome");
                        }));
        if (roles.outcome().equals(roles.died())
                && !(values.isSet(Settings.EVENT_CODES) && values.isSet(Settings.DIED_CODES))) {
            throw refuse(
                    roles.outcome(),
                    "tells both of the event and of death. List its values for each, as codes.event and codes.died");
        }
        boolean twoValued = values.isSet(Settings.EXPOSED_CODES);
        List<String> typed = Stream.concat(covariates.stream(), twoValued ? Stream.empty() : roles.exposures().stream())
                .toList();
        String covariate = "in columns.baseline or columns.confounders, nor an exposure without codes.exposed";
        requireAmong(values, Settings.CATEGORICAL, roles.categorical(), typed, covariate);
        requireAmong(values, Settings.CONTINUOUS, roles.continuous(), typed, covariate);
        if (!Collections.disjoint(roles.categorical(), roles.continuous())) {
            throw values.refuse(
                    Settings.CONTINUOUS, "shares a column with columns.categorical; keep it in one of them");
        }
        requireAmong(
                values,
                Settings.SUBGROUPS,
                values.get(Settings.SUBGROUPS).stream()
                        .map(Specification.Subgrouping::column)
                        .toList(),
                roles.baseline(),
                "in columns.baseline");
        List<String> coded = new ArrayList<>(rules.columnsInUse());
        coded.addAll(roles.byWave().keySet());
        requireAmong(values, Settings.NOT_MISSING, rules.file().notMissing().keySet(), coded, "a column in use");
        rules.file().notMissing().forEach((column, real) -> {
            if (!Collections.disjoint(
                    Value.keys(real), Value.keys(rules.missing().getOrDefault(column, List.of())))) {
                throw values.refuse(
                        Settings.NOT_MISSING,
                        "shares a value with missing." + Text.brief(column) + "; keep it in one of them");
            }
        });
        coded.removeIf(name -> (roles.ids().contains(name) && !covariates.contains(name)) || name.equals(roles.wave()));
        requireAmong(values, Settings.MISSING, rules.missing().keySet(), coded, "a column that can have missing codes");
    }

    private static void checkShape(CohortRules rules) {
        Roles roles = rules.columns();
        for (String name : rules.columnsInUse()) {
            boolean single = roles.ids().contains(name)
                    || name.equals(roles.died())
                    || (roles.eventTime() != null && name.equals(roles.outcome()))
                    || rules.times().contains(name);
            if (Template.is(name) && !roles.wide()) {
                throw refuse(
                        name,
                        "is a template, which is for wide files, but columns.wave or columns.time is set. Name the column plainly, or remove that setting");
            } else if (Template.is(name) && single) {
                throw refuse(name, "must be a single column, not a template");
            } else if (name.indexOf(Template.WAVE) != name.lastIndexOf(Template.WAVE)) {
                throw refuse(name, "has {wave} more than once. Keep one");
            }
        }
        for (String name : roles.wide() ? roles.confounders() : List.<String>of()) {
            if (!roles.spansWaves(name)) {
                throw refuse(
                        name,
                        "is a confounder, so it needs a value at each wave. "
                                + (roles.timeVarying().stream().anyMatch(roles::spansWaves) ? "" : LONG_OR_VISITS)
                                + "In a wide file it needs a template, such as r{wave}memory, or a list in columns.by_wave. If it was measured once, move it to columns.baseline");
            }
        }
    }

    private static void checkListsByWave(SettingValues values, CohortRules rules) {
        Roles roles = rules.columns();
        if (roles.byWave().isEmpty()) {
            return;
        }
        if (!roles.wide()) {
            throw values.refuse(
                    Settings.BY_WAVE,
                    "a list of columns by wave is for a wide file; name one column, or remove columns.wave and columns.time. If the list is of several variables, give it as columns.exposures or columns.outcomes");
        }
        requireAmong(
                values,
                Settings.BY_WAVE,
                roles.byWave().keySet(),
                roles.timeVarying(),
                "a confounder, the exposure, the outcome or vital status");
        if (roles.byWave().keySet().stream().anyMatch(Template::is)) {
            throw values.refuse(Settings.BY_WAVE, "a name may not hold {wave}; rename it");
        }
        if (roles.byWave().values().stream().map(List::size).distinct().count() > 1) {
            throw values.refuse(
                    Settings.BY_WAVE, "every list needs one entry a wave; write null where a column was not measured");
        }
    }

    private static void checkOneRoleEach(Roles roles) {
        Map<String, String> roleOfColumn = new LinkedHashMap<>();
        List<String> clashes = new ArrayList<>();
        BiConsumer<String, String> clash =
                (column, other) -> clashes.add("Column " + Text.quote(column) + " is in " + other + ".");
        roles.byRole()
                .forEach((role, names) -> names.stream()
                        .flatMap(name -> Stream.concat(
                                roles.columnsOf(name).stream(),
                                Stream.of(name)
                                        .filter(own -> !roles.columnsOf(own).contains(own))))
                        .forEach(column -> {
                            String other = roleOfColumn.putIfAbsent(column, role);
                            // One part of an id, such as the site, is shared by many people.
                            boolean idPart =
                                    !roles.furtherIds().isEmpty() && "id".equals(other) && OF_ID_PART.contains(role);
                            if (idPart) {
                                roleOfColumn.put(column, role);
                            } else if (other != null && !SHARED.contains(List.of(other, role))) {
                                clash.accept(
                                        column,
                                        "columns." + role
                                                + (other.equals(role) ? " twice" : " and in columns." + other));
                            } else if (other != null && role.equals("outcome") && roles.eventTime() == null) {
                                clash.accept(column, "columns.outcome and in columns." + other);
                            }
                        }));
        roleOfColumn.keySet().stream()
                .filter(Template::is)
                .forEach(template -> roleOfColumn.forEach((column, role) -> {
                    if (Template.wave(template, column).isPresent()) {
                        clash.accept(column, "columns." + role + " and in columns." + roleOfColumn.get(template));
                    }
                }));
        if (!clashes.isEmpty()) {
            boolean death =
                    roles.outcome().equals(roles.vital()) || roles.outcome().equals(roles.died());
            throw new UsageException(String.join("\n", clashes.subList(0, Math.min(Limits.LISTED, clashes.size())))
                    + "\nA column can have only one role: remove it from the others."
                    + (death ? " To ask about death itself, remove columns.outcome." : ""));
        }
    }

    private static void requireAmong(
            SettingValues values, Setting<?> setting, Collection<String> names, List<String> valid, String where) {
        for (String name : names) {
            if (!valid.contains(name)) {
                throw values.refuse(
                        setting,
                        Text.quote(name) + " is not " + where
                                + Text.near(name, valid)
                                        .map(near -> "; the nearest is " + Text.quote(near))
                                        .orElse(
                                                valid.isEmpty()
                                                        ? "; add it there first"
                                                        : "; choose from "
                                                                + Text.list(
                                                                        valid.stream()
                                                                                .map(Text::quote)
                                                                                .toList(),
                                                                        "or")));
            }
        }
    }

    private static UsageException refuse(String column, String reason) {
        return new UsageException("Column " + Text.quote(column) + " " + reason + ".");
    }
}
