package tauflow.cli.pipeline;

import java.util.concurrent.CompletableFuture;
import tauflow.causal.ModelOptions;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.estimator.GComputation;
import tauflow.synthetic.SyntheticCohort;

/**
 * A tiny analysis whose result is thrown away, run while Kafka starts. Until the JVM has compiled the vector kernels they are
 * many times slower, and every worker would otherwise pay for that at once.
 */
final class Rehearsal {
    private static final int PEOPLE = 200;
    private static final Sampling BRIEF = new Sampling(1, 10, 4, 1, 1024, 1);

    private Rehearsal() {}

    static void begin() {
        CompletableFuture<?> unused = Background.start(
                "tauflow-rehearsal",
                () -> new GComputation(
                                SyntheticCohort.WIDOWHOOD.generate(PEOPLE, 3, 1),
                                Specification.of(ModelOptions.DEFAULTS, BRIEF, Sensitivity.NONE))
                        .draws());
    }
}
