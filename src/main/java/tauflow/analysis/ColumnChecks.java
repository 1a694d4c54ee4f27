package tauflow.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tauflow.causal.Specification;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Checks that the columns named in an analysis file make one shape, with one role each. */
final class ColumnChecks {
    private static final int MOST_COVARIATES = 1000;

    private ColumnChecks() {}

    static void check(Values values, CohortRules rules) {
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
        checkOneRoleEach(roles);
        String covariate = "in columns.baseline or columns.confounders";
        requireAmong(values, Settings.CATEGORICAL, roles.categorical(), covariates, covariate);
        requireAmong(values, Settings.CONTINUOUS, roles.continuous(), covariates, covariate);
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
        coded.removeIf(name -> name.equals(roles.id()) || name.equals(roles.wave()));
        requireAmong(values, Settings.MISSING, rules.missing().keySet(), coded, "a column that can have missing codes");
    }

    private static void checkShape(CohortRules rules) {
        Roles roles = rules.columns();
        if (roles.wide() && roles.timeVarying().stream().noneMatch(Template::is)) {
            throw new UsageException("columns.wave is required for a long file. For a file of visits set columns.time;"
                    + " for a wide file name the time-varying columns by templates, such as r{wave}memory.");
        }
        for (String name : rules.columnsInUse()) {
            boolean single = name.equals(roles.id())
                    || name.equals(roles.died())
                    || roles.times().contains(name);
            if (Template.is(name) && !roles.wide()) {
                throw refuse(
                        name,
                        "is a template, which is for wide files, but columns.wave or columns.time is set. Name the column plainly, or remove that setting");
            } else if (Template.is(name) && single) {
                throw refuse(name, "must be a single column, not a template");
            } else if (name.indexOf(Template.WAVE) != name.lastIndexOf(Template.WAVE)) {
                throw refuse(name, "has {wave} more than once. Keep one");
            } else if (!Template.is(name) && roles.wide() && roles.timeVarying().contains(name)) {
                throw refuse(
                        name, "changes between waves, so in a wide file it needs a template, such as r{wave}memory");
            }
        }
    }

    private static void checkOneRoleEach(Roles roles) {
        List<Map.Entry<String, String>> earlier = new ArrayList<>();
        List<String> clashes = new ArrayList<>();
        roles.byRole()
                .forEach((role, names) -> names.forEach(name -> {
                    earlier.stream()
                            .filter(other -> same(other.getValue(), name))
                            .forEach(other -> clashes.add("Column " + Text.quote(name) + " is in columns." + role
                                    + (other.getKey().equals(role)
                                            ? " twice."
                                            : " and in columns." + other.getKey() + ".")));
                    earlier.add(Map.entry(role, name));
                }));
        if (!clashes.isEmpty()) {
            throw new UsageException(String.join("\n", clashes.subList(0, Math.min(20, clashes.size())))
                    + "\nA column can have only one role: remove it from the others.");
        }
    }

    private static boolean same(String a, String b) {
        return a.equals(b)
                || Template.wave(a, b).isPresent()
                || Template.wave(b, a).isPresent();
    }

    private static void requireAmong(
            Values values, Setting<?> setting, Collection<String> names, List<String> valid, String where) {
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
