package tauflow.regime;

import java.util.List;
import java.util.function.IntPredicate;
import tauflow.cohort.Filter;

/** A decision as one entry of a list sees it: no condition was met at a step that had another entry. */
record EntryDecision(Decision whole, IntPredicate inForce) implements Decision {
    @Override
    public float[] meets(List<Filter> conditions, int step) {
        float[] met = whole.meets(conditions, step);
        return inForce.test(step) ? met : new float[met.length];
    }

    @Override
    public int step() {
        return whole.step();
    }

    @Override
    public float[] natural() {
        return whole.natural();
    }

    @Override
    public float[] chance() {
        return whole.chance();
    }

    @Override
    public float[] uniform() {
        return whole.uniform();
    }

    @Override
    public float value(String written) {
        return whole.value(written);
    }

    @Override
    public float[] earlier(int step) {
        return whole.earlier(step);
    }
}
