package tauflow.causal;

/** Follows a block of pseudo-people through the waves, and counts them where the regimes are compared. */
interface Estimand {
    void follow(Journey journey);

    /** The paper's: at each wave, first exposed then against unexposed so far. One unexposed path serves them all. */
    record FirstExposure(Contrasts contrasts) implements Estimand {
        @Override
        public void follow(Journey journey) {
            for (int wave = 1; wave <= contrasts.last(); wave++) {
                journey.advance(wave);
                if (contrasts.waves().contains(wave)) {
                    journey.part(wave);
                } else {
                    journey.stayUnexposed(wave);
                }
                if (wave < contrasts.last()) {
                    journey.drawOutcome(wave);
                }
            }
        }
    }

    /** First exposed at one wave against never exposed, at that wave and each after it. The paths part for good. */
    record Lasting(int onset, Contrasts contrasts) implements Estimand {
        @Override
        public void follow(Journey journey) {
            for (int wave = 1; wave < onset; wave++) {
                journey.advance(wave);
                journey.stayUnexposed(wave);
                journey.drawOutcome(wave);
            }
            journey.advance(onset);
            journey.part(onset);
            journey.branchExposed(onset);
            for (int wave = onset + 1; wave <= contrasts.last(); wave++) {
                journey.drawOutcome(wave - 1);
                journey.advance(wave);
                journey.stayApart(wave);
            }
        }
    }
}
