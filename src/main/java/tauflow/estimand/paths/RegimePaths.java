package tauflow.estimand.paths;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.causal.Sensitivity.Parameter;
import tauflow.causal.Series;
import tauflow.estimand.sums.AlwaysSurvivors;
import tauflow.estimand.sums.PairSums;
import tauflow.estimand.sums.PathSums;
import tauflow.estimand.sums.Simulation;
import tauflow.estimand.sums.Sums;
import tauflow.law.Law;
import tauflow.law.Population;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.model.Surface;
import tauflow.question.Comparison;
import tauflow.question.Form;
import tauflow.random.Key;
import tauflow.simulator.Attrition;
import tauflow.simulator.Departures;
import tauflow.simulator.PseudoPeople;

/** Follows each regime on its own, from the same histories with the same random numbers. */
@Internal
public record RegimePaths(Comparison comparison) implements PathStrategy {
    private static final float[] EVERYONE = Columns.ones();

    @Override
    public BiFunction<Law, List<Sums>, List<Paths>> prepare(Simulation simulation, Form form) {
        return (law, scenarios) -> List.of(new Block(simulation, comparison, form, law, scenarios));
    }

    @Override
    public void check(Simulation simulation, Form form, Map<String, double[]> checks, List<Series> series) {
        IntStream.range(0, comparison.regimes().size())
                .forEach(regime -> series.addAll(Support.of(simulation, comparison, form, regime)));
    }

    @Override
    public boolean leavesConfounding() {
        return false;
    }

    @Override
    public AlwaysSurvivors.Shares shares(PairSums pair, Departures departures, int wave) {
        double monotonicity = departures.value(Parameter.MONOTONICITY, wave);
        double ofFirst = pair.amongSurvivors(0, monotonicity);
        return new AlwaysSurvivors.Shares(ofFirst * pair.alive(0), ofFirst, pair.amongSurvivors(1, monotonicity));
    }

    @Override
    public List<Surface> population(Simulation simulation, Form form, int wave) {
        return form.amongExposed()
                ? List.of(simulation.law().exposure(simulation.exposure(), wave)::chance)
                : List.of();
    }

    /** A block under one regime, with its lives in each scenario that follows it. */
    private record Course(PseudoPeople people, List<Lives> lives) {}

    private static final class Block implements Paths {
        private final Simulation simulation;
        private final Form form;
        private final List<Sums> scenarios;
        private final List<Course> courses = new ArrayList<>();
        private final float[] histories = Scratch.column();

        Block(Simulation simulation, Comparison comparison, Form form, Law law, List<Sums> scenarios) {
            this.simulation = simulation;
            this.form = form;
            this.scenarios = scenarios;
            IntStream.range(0, comparison.regimes().size()).forEach(regime -> {
                List<Sums> following =
                        scenarios.stream().filter(sums -> sums.follows(regime)).toList();
                for (List<Sums> shared : PathStrategy.sharing(following, comparison.heldAt(regime))) {
                    Departures departures = shared.get(0).departures();
                    Attrition attrition =
                            departures.shiftsDropouts() ? form.attrition().withDropout() : form.attrition();
                    courses.add(new Course(
                            simulation.people(law, comparison.regimes().get(regime), attrition, departures),
                            shared.stream()
                                    .map(sums -> new Lives(comparison, form, regime, sums))
                                    .toList()));
                }
            });
        }

        @Override
        public void follow(Population.Sample sample, int block, Key sampleKey) {
            for (Course course : courses) {
                course.people().start(sample, block, sampleKey);
                for (int path = 0; path < form.paths(); path++) {
                    follow(course.people(), course.lives(), path);
                }
            }
            scenarios.forEach(sums -> compare(sums, courses.get(0).people().features));
        }

        private void follow(PseudoPeople people, List<Lives> scenarioLives, int path) {
            people.restart(path);
            people.advance(0);
            if (path == 0) {
                Columns.multiply(
                        people.weight,
                        form.amongExposed()
                                ? people.decision(simulation.exposure()).chance()
                                : EVERYONE,
                        histories);
            }
            for (Lives lives : scenarioLives) {
                lives.start(people);
                if (lives.reach(0)) {
                    lives.count(0, path, people, histories);
                }
            }
            for (int wave = 1; wave <= simulation.layout().lastWave(); wave++) {
                people.advance(wave);
                for (Lives lives : scenarioLives) {
                    if (lives.reach(wave)) {
                        lives.advance(wave, people);
                        lives.count(wave, path, people, histories);
                    }
                }
            }
        }

        /** Compares the regimes, once each has been followed along all the paths of a block. */
        private void compare(Sums sums, float[][] features) {
            double everyone = Columns.sum(histories);
            for (int wave = sums.firstWave(); wave <= sums.lastWave(); wave++) {
                sums.countPopulation(wave, everyone, everyone);
                for (int contrast = 0; contrast < sums.contrasts(); contrast++) {
                    PathSums first = sums.byHistory(sums.regime(contrast, 0), wave);
                    PathSums second = sums.byHistory(sums.regime(contrast, 1), wave);
                    sums.forEachGroup(contrast, wave, histories, features, (pair, members) -> {
                        double people = Columns.sum(members);
                        pair.count(people, people);
                        pair.add(0, first, members);
                        pair.add(1, second, members);
                    });
                    if (form.stratified() && sums.simulation().measures(wave)) {
                        sums.stratify(contrast, wave, EVERYONE, histories, features, Columns::sum);
                    }
                }
            }
        }
    }
}
