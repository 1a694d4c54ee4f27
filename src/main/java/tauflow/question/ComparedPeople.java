package tauflow.question;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.causal.Outline;
import tauflow.law.fit.Scope;

/** The real people who followed each regime of a comparison. */
@Internal
public interface ComparedPeople {
    /** An answer that rests on fewer people than this gets a warning. */
    int FEW = 10;

    /** The followers of τ's first or second regime. */
    IntPredicate inArm(boolean first);

    /** How many there are at each wave with a contrast. */
    List<Outline.Contrast> contrasts();

    /** The two arms whose outcomes an effect forest would compare at a wave, if both have people. */
    Optional<Scope.Arms> arms(int wave);

    /** Each named regime in words, with its followers; null for the effect of first exposure. */
    Outline.@Nullable Regimes regimes();

    /** Says where they are too few. */
    List<String> warnings();
}
