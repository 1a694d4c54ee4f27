package tauflow.law.fit;

import java.util.List;
import tauflow.law.block.Field;

/**
 * One wave's share of a model's training rows.
 *
 * @param predictors in the same places in each of a model's slices
 * @param responses one for each person of the cohort
 * @param origin what blocks subtract from the response
 */
record Slice(int wave, int[] people, List<Field> predictors, double[] responses, double origin) {}
