package tauflow.cohort.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * Where one person's data are in a table.
 *
 * @param occasions in time order, including those that no wave takes
 * @param atWave the occasion that each wave takes, if any
 * @param origin what to subtract from the person's times to put them on the schedule's scale; NaN if unknown
 */
@Internal
public record PersonRows(
        String id, List<Occasion> occasions, @Nullable Occasion[] atWave, double origin) {}
