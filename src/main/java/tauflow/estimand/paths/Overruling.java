package tauflow.estimand.paths;

import java.util.Arrays;
import tauflow.law.block.Columns;
import tauflow.law.block.Scratch;
import tauflow.simulator.BlockDecision;

/** The chances that a regime has gone against what each of a block's lives would have done, on which ξ and κ act. */
final class Overruling {
    /** The chance of having first been overruled into exposure. */
    final float[] into = Scratch.column();
    /** Likewise out of it. */
    final float[] outOf = Scratch.column();
    /** k: the chance of having taken the latest exposure unprompted. */
    private final float[] unprompted = Scratch.column();

    private final float[] exposure = Scratch.column();
    private final float[] never = Scratch.column();
    private final float[] before = Scratch.column();
    private final boolean amongExposed;
    private int wave;

    /** @param amongExposed whether everyone would have been exposed */
    Overruling(boolean amongExposed) {
        this.amongExposed = amongExposed;
    }

    void start() {
        Arrays.fill(into, 0);
        Arrays.fill(outOf, 0);
        Arrays.fill(never, 1);
        wave = -2;
    }

    /** Lets κ act, if an exposure was set at the wave before. It also changes how many survivors were overruled. */
    void confound(int now, SurvivalDepartures departures, float[] survival) {
        if (wave != now - 1) {
            return;
        }
        Columns.copy(never, before);
        departures.mortalityConfounding(now, unprompted, exposure, survival, never);
        for (int i = 0; i < into.length; i++) {
            into[i] += (before[i] - never[i]) * exposure[i];
            outOf[i] += (before[i] - never[i]) * (1 - exposure[i]);
        }
    }

    void update(int now, BlockDecision decision) {
        wave = now;
        Columns.copy(decision.given, exposure);
        float[] natural = decision.chance();
        for (int i = 0; i < into.length; i++) {
            float chance = amongExposed ? 1 : natural[i];
            float given = decision.givenChance[i];
            float ratio = exposure[i] == 1 ? chance / given : (1 - chance) / (1 - given);
            unprompted[i] = ratio < 1 ? ratio : 1;
            float first = never[i] * (1 - unprompted[i]);
            into[i] += first * exposure[i];
            outOf[i] += first * (1 - exposure[i]);
            never[i] -= first;
        }
    }
}
