package tauflow.compare.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tauflow.compare.Interval;
import tauflow.compare.Parallel;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.random.Key;

/** Runs trials on many cohorts from one scenario. Each replicate depends only on the seed and its number. */
public record Study(Scenario scenario, int people, long seed, List<Trial> trials) {

    public record Line(Target target, Performance performance) {}

    /** Told of each finished replicate, from any thread. */
    @FunctionalInterface
    public interface Progress {
        void finished(boolean resumed);
    }

    public List<Line> run(int replicates, int threads, Journal journal, Progress progress) {
        checkSaved(journal);
        List<Target> targets =
                trials.stream().flatMap(trial -> trial.targets().stream()).toList();
        Interval[][] results = new Interval[replicates][];
        Parallel.forEach(replicates, threads, replicate -> {
            boolean resumed = trials.stream()
                    .allMatch(trial -> find(trial, replicate, journal).isPresent());
            Replicate data = replicate(replicate);
            results[replicate] = trials.stream()
                    .flatMap(trial -> findOrRun(trial, data, journal).stream())
                    .toArray(Interval[]::new);
            progress.finished(resumed);
        });
        return IntStream.range(0, targets.size())
                .mapToObj(k -> new Line(
                        targets.get(k),
                        Performance.of(
                                Arrays.stream(results).map(row -> row[k]).toList(),
                                targets.get(k).truth())))
                .toList();
    }

    private Replicate replicate(int number) {
        long own = Key.of(seed).and("replicate").and(number).high();
        return new Replicate(number, own, scenario.generate(people, own), new HashMap<>());
    }

    /** A replicate that was saved before its scenario gained a quantity is run again. */
    private Optional<List<Interval>> find(Trial trial, int replicate, Journal journal) {
        return journal.find(name(trial), replicate)
                .filter(saved -> saved.size() == trial.targets().size());
    }

    private List<Interval> findOrRun(Trial trial, Replicate replicate, Journal journal) {
        return find(trial, replicate.number(), journal).orElseGet(() -> {
            List<Interval> intervals = attempt(trial, replicate);
            journal.keep(name(trial), replicate.number(), intervals);
            return intervals;
        });
    }

    private static List<Interval> attempt(Trial trial, Replicate replicate) {
        try {
            return trial.run(replicate);
        } catch (DataException noEstimate) {
            return Collections.nCopies(trial.targets().size(), Interval.NONE);
        }
    }

    /** Repeats one saved replicate, so that the results of two builds are not mixed. */
    private void checkSaved(Journal journal) {
        Replicate first = replicate(0);
        for (Trial trial : trials) {
            Optional<List<Interval>> saved = journal.find(name(trial), first.number());
            if (saved.isPresent()
                    && !withoutSd(saved.get())
                            .equals(withoutSd(attempt(trial, first).stream()
                                    .limit(saved.get().size())
                                    .toList()))) {
                throw new UsageException("this build does not reproduce the saved replicates of " + name(trial)
                        + "; give --out a new folder");
            }
        }
    }

    /** Release 0.2 saved none. */
    private static List<Interval> withoutSd(List<Interval> intervals) {
        return intervals.stream()
                .map(one -> new Interval(one.mean(), one.lower(), one.upper()))
                .toList();
    }

    private String name(Trial trial) {
        return scenario.label() + ", " + people + " people, seed " + seed + ", " + trial.identity();
    }
}
