package tauflow.cohort.describe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tauflow.cohort.Cohort;
import tauflow.cohort.Column;
import tauflow.cohort.Flow;
import tauflow.cohort.Limits;
import tauflow.cohort.Protocol;
import tauflow.cohort.StudyDesign;
import tauflow.cohort.Text;

/**
 * A cohort's people, divided by the exposure that its question starts from. No group is small.
 *
 * @param words what they are divided by
 * @param wave the wave whose exposure divides them
 * @param groups empty where there are not two that are large enough
 */
record ExposureGroups(String words, int wave, List<Members> groups) {
    private static final int MOST_GROUPS = 5;

    /** @param known whether they share one known exposure, and so are worth comparing */
    record Members(String name, int[] people, boolean known) {}

    /** @param regimes whether regimes are compared, in place of the effect of onset */
    static ExposureGroups of(
            Cohort cohort, StudyDesign design, boolean regimes, String exposure, Flow.ExposureValues values) {
        if (!regimes && design.onset().isEmpty()) {
            IntPredicate ever =
                    person -> cohort.waves().stream().anyMatch(wave -> wave.seen(person) && wave.exposed(person));
            return settled(
                    "whether " + exposure + " was later seen to become " + values.exposedAs(),
                    1,
                    List.of(
                            new Members("Became exposed", cohort.where(ever), true),
                            new Members("Never seen exposed", cohort.where(ever.negate()), true)),
                    cohort,
                    regimes);
        }
        if (!regimes) {
            int onset = Math.min(design.onset().getAsInt(), cohort.lastWave());
            IntPredicate atRisk = person -> cohort.atRisk(onset, person);
            double[] then = cohort.wave(onset).exposure().values();
            return settled(
                    exposure + " at wave " + onset,
                    onset,
                    List.of(
                            new Members(
                                    "First exposed then", cohort.where(atRisk.and(person -> then[person] == 1)), true),
                            new Members(
                                    "Still unexposed", cohort.where(atRisk.and(person -> then[person] == 0)), true)),
                    cohort,
                    regimes);
        }
        int from = design.from().orElse(cohort.protocol().order() == Protocol.Order.SAME_WAVE ? 1 : 0);
        int wave = IntStream.rangeClosed(from, cohort.lastWave())
                .filter(j -> cohort.wave(j).exposures().get(0).measured())
                .findFirst()
                .orElse(0);
        return settled(
                exposure
                        + (cohort.protocol().singleAssignment()
                                ? ""
                                : " at wave " + wave + ", the first that regimes set"),
                wave,
                byValue(cohort, cohort.wave(wave).exposures().get(0), values),
                cohort,
                regimes);
    }

    private static List<Members> byValue(Cohort cohort, Column exposure, Flow.ExposureValues words) {
        double[] values = exposure.values();
        if (exposure.categorical()) {
            return IntStream.range(0, exposure.labels().size())
                    .mapToObj(level -> new Members(
                            Text.brief(exposure.label(level)), cohort.where(person -> values[person] == level), true))
                    .toList();
        }
        if (!cohort.exposureIsAmount(wave -> wave.exposures().get(0))) {
            return List.of(
                    new Members(named("Exposed", words.exposedAs()), cohort.where(person -> values[person] == 1), true),
                    new Members(
                            named("Unexposed", words.unexposedAs()),
                            cohort.where(person -> values[person] == 0),
                            true));
        }
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        if (sorted.length == 0) {
            return List.of();
        }
        // The median is rounded, so that the heading quotes nobody's own amount.
        double cut = Rounding.toFigures(sorted[(sorted.length - 1) / 2], 3);
        String shown = exposure.label(cut);
        boolean heapedAtTop = sorted[sorted.length - 1] <= cut;
        IntPredicate high = person -> heapedAtTop ? values[person] >= cut : values[person] > cut;
        return List.of(
                new Members(heapedAtTop ? shown + " or more" : "Above " + shown, cohort.where(high), true),
                new Members(
                        heapedAtTop ? "Below " + shown : shown + " or less",
                        cohort.where(high.negate().and(person -> !Double.isNaN(values[person]))),
                        true));
    }

    private static String named(String side, String value) {
        return value.isEmpty() || value.equals("0") || value.equals("1") ? side : side + ": " + Text.brief(value);
    }

    /** Whoever is in no group, or in a small one, is among the others; too few of those join the smallest group. */
    private static ExposureGroups settled(String words, int wave, List<Members> all, Cohort cohort, boolean regimes) {
        List<Members> largest = all.stream()
                .filter(group -> group.people.length >= Limits.PUBLIC_COUNT)
                .sorted(Comparator.comparingInt(group -> -group.people.length))
                .limit(MOST_GROUPS)
                .toList();
        List<Members> kept =
                new ArrayList<>(all.stream().filter(largest::contains).toList());
        if (kept.size() < 2) {
            return new ExposureGroups(words, wave, List.of());
        }
        boolean[] placed = new boolean[cohort.people()];
        kept.forEach(group -> IntStream.of(group.people).forEach(person -> placed[person] = true));
        int[] others = cohort.where(person -> !placed[person]);
        if (SmallCells.small(others.length)) {
            Members host = largest.get(largest.size() - 1);
            int[] joined = IntStream.concat(IntStream.of(host.people), IntStream.of(others))
                    .toArray();
            kept.set(
                    kept.indexOf(host),
                    new Members(host.name + ", and under " + Limits.PUBLIC_COUNT + " others", joined, true));
        } else if (others.length > 0) {
            boolean allKept = all.stream().allMatch(group -> group.people.length == 0 || largest.contains(group));
            kept.add(new Members(allKept && regimes ? "Not recorded then" : "Others", others, false));
        }
        return new ExposureGroups(words, wave, kept);
    }
}
