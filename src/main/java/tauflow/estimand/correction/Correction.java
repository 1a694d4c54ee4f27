package tauflow.estimand.correction;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tauflow.api.Internal;
import tauflow.causal.Measure;
import tauflow.estimand.paths.PathStrategy;
import tauflow.estimand.sums.Shifts;
import tauflow.estimand.sums.Simulation;
import tauflow.law.KnownExposures;
import tauflow.law.block.Step;
import tauflow.model.Surface;
import tauflow.question.Comparison;
import tauflow.question.Form;

/** The doubly robust correction for static regimes: of each wave's mean, or of its chance of the event or of survival. */
@Internal
public final class Correction {
    private final Simulation simulation;
    private final Comparison comparison;
    private final Form form;
    private final PathStrategy paths;
    private final Shifts shifts = new Shifts();
    /** Regimes share their followers until they diverge. */
    private final Map<Stage, Following> followers = new HashMap<>();

    private Correction(Simulation simulation, Comparison comparison, Form form, PathStrategy paths) {
        this.simulation = simulation;
        this.comparison = comparison;
        this.form = form;
        this.paths = paths;
    }

    /** What it adds to each regime's mean, in one posterior draw. */
    public static Shifts of(
            Simulation simulation, Comparison comparison, Form form, PathStrategy paths, WeightedPeople everyone) {
        Correction correction = new Correction(simulation, comparison, form, paths);
        for (int parting : comparison.partings()) {
            WeightedPeople asked = everyone;
            for (Surface share : paths.population(simulation, form, parting)) {
                asked = asked.tilted(everyone.values(parting, share));
            }
            correction.follow(comparison.reference(), parting, asked);
            for (int regime : comparison.compared()) {
                correction.follow(regime, parting, asked);
            }
        }
        return correction.shifts;
    }

    private void follow(int regime, int parting, WeightedPeople people) {
        KnownExposures known = simulation.known(comparison.startingAt(regime, parting));
        StaticCourse course = new StaticCourse(simulation, people, known);
        List<Integer> waves = comparison.wavesFrom(parting);
        Following following = new Following(people.weights().length);
        for (int wave = 0; wave <= waves.get(waves.size() - 1); wave++) {
            for (Step step : simulation.layout().steps(wave)) {
                if (waves.contains(wave)
                        && step == (comparison.target() == Measure.ALIVE ? Step.SURVIVAL : Step.OUTCOME)) {
                    shifts.put(
                            regime,
                            wave,
                            step == Step.SURVIVAL
                                    ? course.survivalResiduals(following, wave)
                                    : course.outcomeResiduals(following, wave, paths.outcome(simulation, known, wave)));
                }

                following = followers.computeIfAbsent(
                        new Stage(
                                wave,
                                step,
                                step == Step.EXPOSURE ? known.at(simulation.exposure(), wave) : 0,
                                following),
                        stage -> after(stage, course));
            }
        }
    }

    private Following after(Stage stage, StaticCourse course) {
        return switch (stage.step()) {
            case SURVIVAL -> form.deathRemoved() ? course.survived(stage.before(), stage.wave()) : stage.before();
            case RESPONSE -> course.seen(stage.before(), stage.wave());
            case EXPOSURE ->
                comparison.setWaves().contains(stage.wave())
                        ? course.exposed(stage.before(), stage.wave())
                        : stage.before();
            case CONFOUNDERS, OUTCOME -> stage.before();
        };
    }

    /** A step that some followers reach, with the exposure that they are given at it, if any. */
    private record Stage(int wave, Step step, double exposure, Following before) {}
}
