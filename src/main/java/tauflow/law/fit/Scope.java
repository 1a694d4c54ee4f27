package tauflow.law.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import tauflow.api.Internal;
import tauflow.law.block.Step;

/**
 * How much of the law a question needs.
 *
 * @param waveZero the steps of wave 0 that are simulated, and not taken from real people's rows
 * @param pooledHistory how many earlier measurements of each variable the models see if they are pooled over waves; 0 if they are not
 * @param arms by wave, the two arms whose outcomes an effect forest would compare, if both have people
 */
@Internal
public record Scope(List<Step> waveZero, int pooledHistory, IntFunction<Optional<Arms>> arms) {
    /**
     * People who were exposed from one wave on, and people who never were.
     *
     * @param members those in either arm
     * @param everyone whether nobody who is seen can be outside both
     * @param words who they are, to follow the outcome's name
     */
    public record Arms(int onset, IntPredicate members, boolean everyone, String words) {}
}
