package tauflow.law.block;

import java.util.List;
import tauflow.api.Internal;
import tauflow.random.Key;

/**
 * One of a panel's ordered variables, over the waves.
 *
 * @param step the step of a wave that it belongs to
 * @param place among the variables of that step
 * @param binary whether it is an exposure or an outcome that is 0 or 1
 */
@Internal
public record Variable(Step step, int place, boolean binary, List<Field> byWave) {
    public Field at(int wave) {
        return byWave.get(wave);
    }

    public String name() {
        return at(0).column().name();
    }

    public boolean isAmount() {
        return step == Step.EXPOSURE && !binary && !at(0).discrete();
    }

    /** Its own random stream, from that of its step. The first has the step's, so that adding a variable moves no other. */
    public Key stream(Key ofStep) {
        return place == 0 ? ofStep : ofStep.and("variable").and(place);
    }
}
