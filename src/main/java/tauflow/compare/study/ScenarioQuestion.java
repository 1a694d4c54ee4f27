package tauflow.compare.study;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tauflow.causal.DrawResult;
import tauflow.causal.Measure;
import tauflow.causal.ModelOptions;
import tauflow.causal.Prior;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.causal.Specification;
import tauflow.causal.WaveResult;
import tauflow.cohort.Cohort;
import tauflow.synthetic.DepartedTruth;
import tauflow.synthetic.GapsReadings;
import tauflow.synthetic.PaperGenerator;
import tauflow.synthetic.SyntheticCohort;
import tauflow.synthetic.Truth;
import tauflow.synthetic.Variation;
import tauflow.synthetic.WavyGenerator;
import tauflow.synthetic.WidowhoodLaw.Person;
import tauflow.synthetic.law.GapsLaw;

/** The analyses that a scenario compares, and the true values they are held to. Without regimes, τ is the first quantity. */
record ScenarioQuestion(List<AnalysisVariant> arms, List<Quantity> quantities) {
    private static final int WAVES = SyntheticCohort.WIDOWHOOD.waves();
    private static final int LAST = WAVES - 1;
    private static final double OLD = 65;

    static ScenarioQuestion paper() {
        return plain(Quantity.tau(PaperGenerator.EFFECT));
    }

    static ScenarioQuestion wavy() {
        return plain(Quantity.tau(WavyGenerator.EFFECT));
    }

    static ScenarioQuestion widowhood() {
        return plain(Quantity.tau(truth(Variation.NONE).tau()));
    }

    static ScenarioQuestion steepEffect() {
        return plain(Quantity.tau(truth(Variation.STEEP_WITH_AGE).tau()));
    }

    static ScenarioQuestion notAtRandom() {
        Sensitivity fixed = SyntheticCohort.WIDOWHOOD_MNAR.sensitivity();
        double tau = DepartedTruth.tau(WAVES, fixed);
        return new ScenarioQuestion(
                List.of(AnalysisVariant.of("fixed sensitivity", s -> Specification.of(s.model(), s.sampling(), fixed))),
                List.of(Quantity.tau(tau), Quantity.bounds(tau)));
    }

    static ScenarioQuestion frailDropouts() {
        Truth truth = truth(Variation.FRAIL_DROPOUTS);
        return new ScenarioQuestion(
                List.of(
                        survival("observed deaths", ModelOptions.SurvivalAfterDropout.OBSERVED),
                        survival("deaths as if seen", ModelOptions.SurvivalAfterDropout.AS_SEEN)),
                List.of(Quantity.tau(truth.tau()), lastSurvival(truth.survivalExposed()[LAST]), meanUnexposed(truth)));
    }

    static ScenarioQuestion subgroups() {
        List<Specification.Subgrouping> groups = List.of(
                new Specification.Subgrouping("sex", List.of()), new Specification.Subgrouping("age", List.of(OLD)));
        Quantity women = subgroup("women", 0, person -> !person.male());
        Quantity men = subgroup("men", 1, Person::male);
        Quantity young = subgroup("under 65", 2, person -> person.age() < OLD);
        Quantity old = subgroup("65 and over", 3, person -> person.age() >= OLD);
        return new ScenarioQuestion(
                List.of(AnalysisVariant.of(
                        "",
                        s -> new Specification(
                                s.model(), s.sampling(), s.sensitivity(), s.overlap(), s.onset(), groups, false))),
                List.of(
                        Quantity.tau(truth(Variation.UNEQUAL_EFFECTS).tau()),
                        women,
                        men,
                        men.less(women),
                        young,
                        old,
                        old.less(young)));
    }

    static ScenarioQuestion surveyWeights() {
        Truth truth = truth(Variation.OVERSAMPLED_MEN);
        return new ScenarioQuestion(
                List.of(
                        AnalysisVariant.reading("weights", Replicate::cohort),
                        AnalysisVariant.reading("no weights", replicate -> unweighted(replicate.cohort()))),
                List.of(Quantity.tau(truth.tau()), meanUnexposed(truth)));
    }

    static ScenarioQuestion binary() {
        Truth truth = truth(Variation.BINARY);
        return plain(
                Quantity.tau(truth.tau()),
                new Quantity(
                        "risk ratio",
                        truth.meanExposed() / truth.meanUnexposed(),
                        draw -> draw.meanExposed() / draw.meanUnexposed()));
    }

    /** Exposure shortens life here, so always-survivors differ from the rest by a Δ that the true law supplies. */
    static ScenarioQuestion lasting() {
        return lasting(Truth.of(Variation.LASTING, WAVES, OptionalInt.of(1), everyone -> true));
    }

    static ScenarioQuestion lasting(Truth truth) {
        List<Sensitivity.Scaled> differences = Arrays.stream(truth.survivorDifference())
                .skip(1)
                .mapToObj(value -> new Sensitivity.Scaled(new Prior.Fixed(value), Sensitivity.Unit.OUTCOME))
                .toList();
        Sensitivity known = Sensitivity.NONE.with(
                Sensitivity.Parameter.SURVIVOR_DIFFERENCE, new Sensitivity.Belief(differences, true));
        return new ScenarioQuestion(
                List.of(
                        onsetAtOne("true survivor difference", known),
                        onsetAtOne("no survivor difference", Sensitivity.NONE)),
                List.of(
                        Quantity.tau(truth.tau()),
                        lastSurvival(truth.survivalExposed()[LAST]),
                        Quantity.bounds(truth.tau())));
    }

    /** Every contrast that has a truth, at the last wave. */
    static ScenarioQuestion regimes(SyntheticCohort cohort) {
        List<Series> contrasts = cohort.regimeTruth().stream()
                .filter(series -> series.reference() != null)
                .toList();
        return new ScenarioQuestion(
                List.of(AnalysisVariant.of("", s -> s.with(cohort.question()))),
                Stream.concat(
                                contrasts.stream().map(Quantity::atLastWave),
                                contrasts.stream()
                                        .filter(series -> series.measure() == Measure.ALWAYS_SURVIVORS)
                                        .limit(1)
                                        .map(series -> Quantity.bounds(series.last())))
                        .toList());
    }

    static ScenarioQuestion gaps() {
        return new ScenarioQuestion(
                List.of(
                        AnalysisVariant.reading("impute", Replicate::cohort),
                        AnalysisVariant.reading(
                                "dropout", replicate -> GapsReadings.untilFirstBlank(replicate.cohort())),
                        AnalysisVariant.reading(
                                "no gaps",
                                replicate -> GapsReadings.withoutGaps(
                                        replicate.cohort().people(), replicate.seed()))),
                List.of(Quantity.tau(GapsLaw.EFFECT), lastSurvival(GapsReadings.survival())));
    }

    private static Cohort unweighted(Cohort cohort) {
        double[] ones = new double[cohort.people()];
        Arrays.fill(ones, 1);
        return new Cohort(
                cohort.baseline(),
                cohort.waves(),
                ones,
                cohort.protocol(),
                cohort.times(),
                cohort.lastDue(),
                cohort.clusters(),
                cohort.tested());
    }

    private static ScenarioQuestion plain(Quantity... quantities) {
        return new ScenarioQuestion(List.of(AnalysisVariant.PLAIN), List.of(quantities));
    }

    private static AnalysisVariant survival(String label, ModelOptions.SurvivalAfterDropout choice) {
        return AnalysisVariant.of(label, s -> Specification.of(s.model().with(choice), s.sampling(), s.sensitivity()));
    }

    private static AnalysisVariant onsetAtOne(String label, Sensitivity sensitivity) {
        return AnalysisVariant.of(
                label,
                s -> new Specification(
                        s.model(), s.sampling(), sensitivity, s.overlap(), OptionalInt.of(1), List.of(), false));
    }

    /** A small cohort may have groups withheld, and then gives no estimate. */
    private static Quantity subgroup(String name, int index, Predicate<Person> members) {
        double truth = Truth.of(Variation.UNEQUAL_EFFECTS, WAVES, OptionalInt.empty(), members)
                .tau();
        return new Quantity(name, truth, draw -> draw.subgroups().length == 4 ? draw.subgroups()[index] : Double.NaN);
    }

    private static Quantity lastSurvival(double truth) {
        return new Quantity("survival at wave " + LAST, truth, draw -> {
            WaveResult last = draw.waves().get(draw.waves().size() - 1);
            return last.wave() == LAST ? last.survivalExposed() : Double.NaN;
        });
    }

    private static Quantity meanUnexposed(Truth truth) {
        return new Quantity("mean if unexposed", truth.meanUnexposed(), DrawResult::meanUnexposed);
    }

    private static Truth truth(Variation law) {
        return Truth.of(law, WAVES, OptionalInt.empty(), everyone -> true);
    }
}
