package tauflow.estimand;

import java.util.List;
import tauflow.api.Internal;
import tauflow.causal.Series;
import tauflow.causal.WaveResult;

/** What one posterior draw says under one scenario. {@link tauflow.causal.DrawResult} explains each part. */
@Internal
public record Effects(
        double tau,
        double meanExposed,
        double meanUnexposed,
        List<WaveResult> waves,
        double[] subgroups,
        List<Series> series) {}
