package tauflow.synthetic;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.random.Key;
import tauflow.regime.Regime;
import tauflow.synthetic.law.CohortLaw;
import tauflow.synthetic.law.PersonState;
import tauflow.synthetic.law.PressureLaw;

/**
 * A registry that fills over eight years. Its people follow {@link PressureLaw}, and are seen about yearly from the day
 * they join.
 */
@Internal
public final class SyntheticRegistry {
    public static final LocalDate OPENED = LocalDate.of(2018, 1, 1);
    public static final int YEARS = 8;

    /** What the analysis file says of it, but for its data and {@code waves.as_of}. */
    public static final String SETTINGS = """
            name: registry
            columns: {id: patient, time: seen_on, entry: enrolled, death_time: died_on, baseline: [age, male],
                      confounders: [sbp], exposure: treated, outcome: egfr}
            waves: {at: [0, 365, 730, 1095], window: 30}
            regimes: {always: 1, never: 0}
            estimand: {reference: never, exposure_acts: next_wave}
            """;

    private static final int YEAR = 365;
    private static final int WINDOW = 30;
    private static final int TRUTH_LIVES = 200_000;
    private static final CohortLaw LAW = new PressureLaw();

    private SyntheticRegistry() {}

    /**
     * A row as it is written on some day.
     *
     * @param key the column that names the row, and its value
     * @param row null for a deletion
     */
    public record Change(
            LocalDate day,
            String table,
            Map<String, Object> key,
            @Nullable Map<String, Object> row) {}

    /**
     * In order of their days. Some visits are mistyped and corrected a week later, and some are entered twice and the
     * copy deleted.
     */
    public static List<Change> changes(int people, long seed) {
        List<Change> changes = new ArrayList<>();
        for (int person = 0; person < people; person++) {
            live(100_001 + person, new Chance(Key.of(seed).and("registry").and(person)), changes);
        }
        changes.sort(Comparator.comparing(Change::day));
        return changes;
    }

    private static void live(int patient, Chance chance, List<Change> changes) {
        CohortLaw.Study study = LAW.study();
        PersonState.Baseline baseline = RegimeLife.baseline(chance);
        LocalDate entry = OPENED.plusDays((long) (YEARS * YEAR * chance.uniform()));
        Map<String, Object> who = Map.of("patient", patient);
        changes.add(new Change(
                entry,
                "people",
                who,
                row(who, "enrolled", entry.toString(), "age", (int) baseline.named("age"), "male", (int)
                        baseline.named("male"))));
        RegimeLife life = new RegimeLife(LAW, study, baseline, new Regime.Natural());
        for (int wave = 0; wave < study.waves(); wave++) {
            life.advance(WaveNoise.draw(chance));
            double when = chance.uniform();
            if (!life.now.alive) {
                LocalDate died =
                        entry.plusDays((wave - 1L) * YEAR + WINDOW + 1 + (long) ((YEAR - 2 * WINDOW - 1) * when));
                changes.add(new Change(died, "deaths", who, row(who, "died_on", died.toString())));
                return;
            }
            if (life.now.present) {
                LocalDate seen =
                        entry.plusDays(wave == 0 ? 0 : (long) wave * YEAR - WINDOW + (long) ((2 * WINDOW + 1) * when));
                visit(20 * patient + 2 * wave, patient, seen, life.now, chance.uniform(), changes);
            }
        }
    }

    private static void visit(
            int number, int patient, LocalDate seen, PersonState now, double luck, List<Change> changes) {
        Map<String, Object> key = Map.of("visit", number);
        Map<String, Object> row = row(
                key,
                "patient",
                patient,
                "seen_on",
                seen.toString(),
                "sbp",
                rounded(now.confounder),
                "egfr",
                rounded(now.outcome),
                "treated",
                (int) now.exposure);
        boolean mistyped = luck < 0.05;
        if (mistyped) {
            changes.add(new Change(seen, "visits", key, row(row, "egfr", rounded(now.outcome + 10))));
        }
        changes.add(new Change(seen.plusDays(mistyped ? 7 : 0), "visits", key, row));
        if (luck > 0.98) {
            Map<String, Object> copy = Map.of("visit", number + 1);
            changes.add(new Change(
                    seen.plusDays(1),
                    "visits",
                    copy,
                    row(row, "visit", number + 1, "seen_on", seen.plusDays(1).toString())));
            changes.add(new Change(seen.plusDays(9), "visits", copy, null));
        }
    }

    private static Map<String, Object> row(Map<String, Object> start, Object... namesAndValues) {
        Map<String, Object> row = new LinkedHashMap<>(start);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            row.put(namesAndValues[i].toString(), namesAndValues[i + 1]);
        }
        return row;
    }

    private static double rounded(double value) {
        return Math.round(value * 10) / 10.0;
    }

    /** The true effect of always against never treating on the survivors' mean at the last wave. */
    public static double trueEffect() {
        return RegimeTruth.of(LAW, LAW.question(), TRUTH_LIVES).stream()
                .filter(series -> series.regime().equals("always") && series.measure() == Measure.SURVIVORS)
                .findFirst()
                .orElseThrow()
                .last();
    }
}
