package tauflow.cohort;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one person's data are in a table.
 *
 * @param occasions in time order, including those that no wave takes
 * @param atWave the occasion that each wave takes, if any
 * @param origin what to subtract from the person's times to put them on the schedule's scale; NaN if unknown
 */
record Person(String id, List<Occasion> occasions, @Nullable Occasion[] atWave, double origin) {}
