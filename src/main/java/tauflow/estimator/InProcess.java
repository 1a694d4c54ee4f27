package tauflow.estimator;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tauflow.causal.Checkpoints;
import tauflow.causal.DrawResult;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;

/** Runs an analysis in the calling thread, as the pipeline's services do between them. */
final class InProcess {
    private final GComputation computation;
    private final Checkpoints checkpoints;
    private final Map<String, List<ModelDraw>> fitted;
    private final Map<String, Chain> running = new HashMap<>();

    InProcess(GComputation computation, Map<String, List<ModelDraw>> fitted) {
        this.computation = computation;
        this.fitted = fitted;
        checkpoints = new Checkpoints(computation.specification().sampling());
    }

    List<DrawResult> draws(boolean withChecks) {
        List<DrawResult> results = new ArrayList<>();
        for (int checkpoint = 0; ; checkpoint++) {
            for (int chain = 0; chain < checkpoints.sampling().chains(); chain++) {
                advance(chain, checkpoint, withChecks, results);
            }
            Optional<Checkpoints.Kept> kept = checkpoints.decide(checkpoint, results);
            if (kept.isPresent()) {
                return kept.get().draws();
            }
        }
    }

    private void advance(int chain, int checkpoint, boolean withChecks, List<DrawResult> results) {
        int first = checkpoints.drawsBy(checkpoint - 1, chain);
        int count = checkpoints.drawsBy(checkpoint, chain) - first;
        List<List<ModelDraw>> byFit = computation.fits().stream()
                .map(fit -> fitted.computeIfAbsent(
                        fit.identity(chain, checkpoint), absent -> sample(fit, chain, first, count)))
                .toList();
        for (int draw = 0; draw < count; draw++) {
            List<ModelDraw> parts = new ArrayList<>();
            for (List<ModelDraw> all : byFit) {
                parts.addAll(all.subList(draw * (all.size() / count), (draw + 1) * (all.size() / count)));
            }
            results.add(computation.simulate(chain, first + draw, parts, withChecks));
        }
    }

    private List<ModelDraw> sample(Fit fit, int chain, int first, int count) {
        Chain sampler = checkpoints.last() == 0
                ? fit.start(chain)
                : running.computeIfAbsent(fit.identity(chain), absent -> fit.start(chain));
        sampler.run(sampler.sweepsBefore(first));
        return Stream.generate(sampler::next).limit(count).flatMap(List::stream).toList();
    }
}
