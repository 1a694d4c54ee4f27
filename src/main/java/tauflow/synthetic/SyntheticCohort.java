package tauflow.synthetic;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import tauflow.causal.Question;
import tauflow.causal.Sensitivity;
import tauflow.causal.Series;
import tauflow.cohort.Cohort;
import tauflow.error.UsageException;
import tauflow.synthetic.law.CohortLaw;
import tauflow.synthetic.law.DoseLaw;
import tauflow.synthetic.law.EventsLaw;
import tauflow.synthetic.law.GapsLaw;
import tauflow.synthetic.law.PressureLaw;
import tauflow.synthetic.law.TrialLaw;

/** The cohorts that tauflow can make, each with its usual size. */
public enum SyntheticCohort {
    WIDOWHOOD(Variation.NONE),
    /** The same data, analysed with {@link #MNAR}. */
    WIDOWHOOD_MNAR(Variation.NONE),
    NORMAL(PaperGenerator.NORMAL, 1000, 3),
    T3(PaperGenerator.T3, 1000, 3),
    NO_OVERLAP(PaperGenerator.NO_OVERLAP, 1000, 3),
    LARGE(new LargeGenerator(), 40_000, 10),
    FRAIL_DROPOUTS(Variation.FRAIL_DROPOUTS),
    SUBGROUPS(Variation.UNEQUAL_EFFECTS),
    SURVEY_WEIGHTS(Variation.OVERSAMPLED_MEN),
    BINARY(Variation.BINARY),
    LASTING(Variation.LASTING),
    STEEP_EFFECT(Variation.STEEP_WITH_AGE),
    PRESSURE(new PressureLaw()),
    TRIAL(new TrialLaw()),
    DOSE(new DoseLaw()),
    EVENTS(new EventsLaw()),
    /** With blanks to impute: people miss waves and return, and skip the confounder. */
    GAPS(new GapsLaw()),
    SKEWED(PaperGenerator.SKEWED, 1000, 3),
    WAVY(new WavyGenerator(), 1000, 2);

    private static final Sensitivity MNAR = Sensitivity.NONE
            .with(Sensitivity.Parameter.UNMEASURED_CONFOUNDING, Sensitivity.Belief.fixed(1))
            .with(Sensitivity.Parameter.DROPOUT_SHIFT, Sensitivity.Belief.fixed(-3))
            .with(Sensitivity.Parameter.SURVIVOR_DIFFERENCE, Sensitivity.Belief.fixed(6))
            .with(Sensitivity.Parameter.EXPOSURE_AMONG_DEAD, Sensitivity.Belief.fixed(0.5));

    @SuppressWarnings("ImmutableEnumChecker") // Generators hold no state.
    private final Generator generator;

    private final int people;
    private final int waves;

    SyntheticCohort(Variation law) {
        this(new WidowhoodGenerator(law), 1059, 4);
    }

    SyntheticCohort(CohortLaw law) {
        this(new RegimeGenerator(law, true), 2000, law.study().waves());
    }

    SyntheticCohort(Generator generator, int people, int waves) {
        this.generator = generator;
        this.people = people;
        this.waves = waves;
    }

    public static SyntheticCohort named(String name) {
        return Arrays.stream(values())
                .filter(cohort -> cohort.label().equals(name))
                .findFirst()
                .orElseThrow(() -> new UsageException("there is no synthetic cohort named '" + name + "'; choose from "
                        + Arrays.stream(values()).map(SyntheticCohort::label).collect(Collectors.joining(", "))));
    }

    /** The name that users type. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public int people() {
        return people;
    }

    /** The usual number of waves, counting the baseline. */
    public int waves() {
        return waves;
    }

    /** The sensitivity parameters of its analysis: fixed values in the outcome's units. */
    public Sensitivity sensitivity() {
        return this == WIDOWHOOD_MNAR ? MNAR : Sensitivity.NONE;
    }

    /** The regimes that its analysis compares, if any. */
    public Question question() {
        return generator instanceof RegimeGenerator lives ? lives.law().question() : Question.PAPER;
    }

    /** The true answer to its {@link #question}, from a million lives; empty where that names no regimes. */
    public List<Series> regimeTruth() {
        return generator instanceof RegimeGenerator lives && question().listsRegimes()
                ? RegimeTruth.of(lives.law(), question(), 1_000_000)
                : List.of();
    }

    public Cohort generate(int people, int waves, long seed) {
        return generator.generate(people, waves, seed);
    }
}
