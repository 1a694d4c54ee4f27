package tauflow.dataset;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Numbers;
import tauflow.cohort.Text;
import tauflow.cohort.intake.CohortBuilder;
import tauflow.cohort.layout.DataProblems;
import tauflow.cohort.merge.TableJoin;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/**
 * Makes an analysis's cohort of a shared dataset, as {@code run} does of files. People whose rows a file would be refused for are
 * set aside and counted, as nobody can be asked to mend a feed before it goes on.
 */
@Internal
public final class SharedCohort {
    private static final Pattern PLACE =
            Pattern.compile("(" + DatasetDefinition.NAME_PATTERN + "), row (\\d{1,9})[,:] ");

    /** Each round reads every row, and some faults come to light one at a time. */
    private static final int MOST_ROUNDS = 25;

    private static final int REASONS_LISTED = 5;

    private final Analysis analysis;
    private final List<TableSnapshot> tables;
    private final boolean everyTableKnown;
    /** Each person's reason. */
    private final Map<String, String> setAside = new HashMap<>();

    /** Takes the rows as they are now. The rest of the work needs no lock on them. */
    public SharedCohort(DatasetDefinition definition, DatasetRows rows, Analysis analysis) {
        definition.admit(analysis.rules());
        this.analysis = analysis;
        List<TableSnapshot> all = definition.tables().stream()
                .map(table -> new TableSnapshot(definition, table, rows, analysis.rules()))
                .toList();
        everyTableKnown = all.stream().allMatch(TableSnapshot::known);
        tables = all.stream().filter(TableSnapshot::inUse).toList();
    }

    /** False while a table has had neither a row nor a header, so that a refusal may only mean that it is too soon. */
    public boolean everyTableKnown() {
        return everyTableKnown;
    }

    /** Makes the cohort, and then whatever is planned with it. No refusal of either step quotes a stored cell. */
    public <T> T plan(Function<Intake, T> planner) {
        try {
            return planner.apply(intake());
        } catch (DataException refused) {
            throw new DataException(Stream.concat(
                            Stream.of(redacted(refused)),
                            tables.stream()
                                    .flatMap(table -> table.adviceOnTimes().stream())
                                    .distinct()
                                    .filter(advice -> !String.valueOf(refused.getMessage())
                                            .contains(advice)))
                    .collect(Collectors.joining("\n")));
        } catch (UsageException refused) {
            throw new UsageException(redacted(refused));
        }
    }

    private String redacted(RuntimeException refusal) {
        return redaction().apply(String.valueOf(refusal.getMessage()));
    }

    private Redaction redaction() {
        return new Redaction(
                analysis.toJson()
                        + tables.stream()
                                .flatMap(table -> table.columnNames().stream())
                                .map(Text::quote)
                                .collect(Collectors.joining()),
                () -> tables.stream().flatMap(TableSnapshot::cells));
    }

    private Intake intake() {
        if (tables.isEmpty()) {
            throw new DataException(
                    "No table of the dataset has any of the analysis's columns. Name them as the tables do.");
        }
        Set<String> everyone =
                tables.stream().flatMap(TableSnapshot::people).collect(Collectors.toCollection(HashSet::new));
        int people = everyone.size();
        tables.stream().filter(TableSnapshot::listsEveryone).findFirst().ifPresent(roster -> {
            roster.people().forEach(everyone::remove);
            everyone.forEach(id -> setAside.put(id, "They have no row in the table " + roster.name() + "."));
        });
        for (int round = 0;
                round < MOST_ROUNDS && setAside.size() <= analysis.updates().setAsideLimit() * people;
                round++) {
            try {
                return counted(CohortBuilder.build(
                        TableJoin.of(
                                tables.stream()
                                        .map(table -> table.read(setAside.keySet()))
                                        .toList(),
                                analysis.rules()),
                        analysis.rules()));
            } catch (DataException refused) {
                setAsidePeopleBehind(refused);
            }
        }
        throw new DataException(
                "At least " + setAside.size() + " of " + Text.people(people) + " have faulty or incomplete rows, "
                        + (setAside.size() > analysis.updates().setAsideLimit() * people
                                ? "which is past updates.set_aside_limit ("
                                        + Numbers.plain(analysis.updates().setAsideLimit()) + "). "
                                : "and there are more. ")
                        + reasons());
    }

    private void setAsidePeopleBehind(DataException refused) {
        DataProblems general = new DataProblems();
        Map<String, String> problems = DataProblems.behind(refused);
        int before = setAside.size();
        problems.forEach((problem, remedy) -> {
            Matcher place = PLACE.matcher(problem);
            Optional<TableSnapshot> table = tables.stream()
                    .filter(one -> place.lookingAt() && one.name().equals(place.group(1)))
                    .findFirst();
            if (table.isPresent()) {
                // A remedy is the same for all who have the fault. The problem itself names the person.
                setAside.putIfAbsent(
                        table.get().personAt(Integer.parseInt(place.group(2))),
                        remedy.isEmpty()
                                ? "A number or date in the table " + table.get().name()
                                        + " cannot be read, or could be read in two ways (see file.decimal and file.dates)."
                                : remedy);
            } else {
                general.add(problem, remedy);
            }
        });
        if (setAside.size() == before) {
            general.refuseIfAny();
        }
    }

    /** With the people who were set aside in its flow, and a warning. */
    private Intake counted(Intake intake) {
        if (setAside.isEmpty()) {
            return intake;
        }
        Flow flow = intake.flow();
        List<Flow.Exclusion> exclusions = new ArrayList<>(flow.exclusions());
        exclusions.add(
                0, new Flow.Exclusion("set_aside", "rows that are faulty or not all there yet", setAside.size()));
        List<String> warnings = new ArrayList<>(intake.warnings());
        warnings.add(
                0,
                Text.count(setAside.size(), "person is", "people are") + " set aside until their rows are mended. "
                        + redaction().apply(reasons()));
        return new Intake(
                intake.cohort(),
                new Flow(
                        flow.rows(),
                        flow.read() + setAside.size(),
                        flow.people(),
                        exclusions,
                        flow.policies(),
                        flow.variables(),
                        flow.waves(),
                        flow.exposure(),
                        flow.blanks(),
                        flow.personWaves(),
                        flow.imputed(),
                        flow.baseline(),
                        flow.asOf(),
                        flow.tables(),
                        flow.arms()),
                warnings);
    }

    private String reasons() {
        return setAside.values().stream()
                .collect(Collectors.groupingBy(reason -> reason, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(REASONS_LISTED)
                .map(reason -> Text.people(reason.getValue()) + ": " + reason.getKey())
                .collect(Collectors.joining(" "));
    }
}
