package tauflow.cohort.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Numbers;
import tauflow.cohort.Roles;
import tauflow.error.UsageException;

/** Rows that each last from a start to a stop, as survival analyses keep them, and so may span several waves. */
final class Spells {
    private Spells() {}

    static void check(CohortRules rules) {
        Roles roles = rules.columns();
        if (roles.time() == null || (roles.deathTime() == null && roles.eventTime() == null)) {
            throw new UsageException("waves.carry_forward needs each row's start as columns.time, and its end as"
                    + " columns.death_time or columns.event_time. Add them, or remove this setting.");
        }
        if (roles.outcomeByWave()) {
            throw new UsageException("waves.carry_forward would repeat an outcome at waves where it was not measured."
                    + " Remove it, or give an event by its time, as columns.event_time.");
        }
        if (requireNonNull(rules.waves().window()) > 0) {
            throw new UsageException("waves.carry_forward needs waves.window: 0, or a wave could take a later row.");
        }
    }

    static String endColumn(Roles roles) {
        return roles.deathTime() != null ? roles.deathTime() : requireNonNull(roles.eventTime());
    }

    /**
     * A copy of a row at each wave that falls inside it.
     *
     * @param end of a row; NaN where it lasts until the next
     */
    static List<Occasion> carried(List<Occasion> rows, double[] waves, IntToDoubleFunction end) {
        List<Occasion> copies = new ArrayList<>();
        for (double wave : waves) {
            rows.stream()
                    .filter(row -> row.position() <= wave)
                    .max(Comparator.comparingDouble(Occasion::position))
                    .filter(row -> row.position() < wave && !(end.applyAsDouble(row.row()) <= wave))
                    .ifPresent(row -> copies.add(
                            new Occasion(row.row(), 0, wave, row.label() + ", carried to " + Numbers.plain(wave))));
        }
        return copies;
    }
}
