package tauflow.regime;

import java.util.List;
import tauflow.api.Internal;
import tauflow.cohort.Filter;

/** What a regime may know of a block of people when it sets one wave's exposure. Each array has a value a person. */
@Internal
public interface Decision {
    /** In a condition, the value that the exposure would have had at this wave. A column of that name comes first. */
    String NATURAL = "natural";

    /** How many waves have passed since the first that regimes set. */
    int step();

    /** The exposure that each would have taken: 0 or 1, an amount, or the index of a category's level. */
    float[] natural();

    /** π: the chance that a 0/1 exposure would have been taken. */
    float[] chance();

    /** The uniform numbers that {@link #chance} was held against, so that a likelier exposure only adds people. */
    float[] uniform();

    /** 1 where all the conditions held when that step's exposure was set, and 0 elsewhere. */
    float[] meets(List<Filter> conditions, int step);

    /** The exposure that each had at an earlier step; NaN if it was not measured then. */
    float[] earlier(int step);

    /** An exposure as the analysis writes it, in the terms of {@link #natural}. */
    float value(String written);
}
