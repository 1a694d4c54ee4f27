package tauflow.cohort.intake;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tauflow.cohort.Cell;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.layout.PersonRows;
import tauflow.cohort.layout.RowLayout;
import tauflow.cohort.layout.TimeScale;

/** The times in {@code waves.at} that come after the data's last wave. A death or a timed event needs no row to be followed to them. */
final class WavesWithoutRows {
    private WavesWithoutRows() {}

    /** The layout with those that follow-up is known to reach. Either way, a warning says how the times were taken. */
    static RowLayout add(RowLayout layout, Table table, CohortRules rules, List<String> warnings) {
        List<Cell> at = rules.waves().at();
        int waves = layout.waves();
        if (at.size() <= waves) {
            return layout;
        }
        while (waves < at.size() && followedTo(at.get(waves).number(), layout, table, rules)) {
            waves++;
        }
        String lastRows = at.get(layout.waves() - 1).shown();
        warnings.add("waves.at gives " + at.size() + " times, but the data hold "
                + Text.count(layout.waves(), "wave", "waves")
                + ", which take the first of them, up to " + lastRows + ". "
                + (waves > layout.waves()
                        ? "Follow-up goes on to " + at.get(waves - 1).shown()
                                + ", with nothing measured and no exposure set after " + lastRows
                                + ". To end sooner, remove the later times."
                        : "Follow-up ends there until later rows arrive."
                                + (rules.columns().outcomeByWave() || endsKnown(rules)
                                        ? ""
                                        : " To go on without rows, say how long people were followed, with waves.as_of or columns.followed_until."))
                + " If a wave is absent from the middle, remove its time.");
        return waves == layout.waves() ? layout : longer(layout, at.subList(0, waves));
    }

    private static boolean endsKnown(CohortRules rules) {
        Roles roles = rules.columns();
        return roles.followUpEnds()
                || (roles.eventTime() != null && !roles.outcome().isEmpty())
                || rules.waves().asOf() != null;
    }

    private static boolean followedTo(double time, RowLayout layout, Table table, CohortRules rules) {
        Roles roles = rules.columns();
        if (roles.outcomeByWave() || !endsKnown(rules) || roles.vital() != null) {
            return false;
        }
        if (rules.waves().asOf() != null) {
            return true;
        }
        List<Field> ends = Stream.of(roles.deathTime(), roles.followedUntil(), roles.eventTime())
                .filter(Objects::nonNull)
                .map(table::require)
                .toList();
        long followed = layout.people().stream()
                .filter(person -> person.occasions().stream()
                        .flatMap(occasion -> ends.stream().map(end -> end.cell(occasion.row())))
                        .anyMatch(end -> TimeScale.since(person.origin(), end.number()) >= time))
                .count();
        return followed >= WhoIsDue.enoughOf(layout.people().size());
    }

    private static RowLayout longer(RowLayout layout, List<Cell> at) {
        List<String> labels = new ArrayList<>(layout.labels());
        double[] positions = Arrays.copyOf(layout.positions(), at.size());
        for (int wave = layout.waves(); wave < at.size(); wave++) {
            labels.add("time " + at.get(wave).shown());
            positions[wave] = positions[wave - 1] + 1;
        }
        List<PersonRows> people = layout.people().stream()
                .map(person -> person.with(person.occasions(), Arrays.copyOf(person.atWave(), at.size())))
                .toList();
        return new RowLayout(people, labels, positions, layout.columns(), layout.intervalEnds());
    }
}
