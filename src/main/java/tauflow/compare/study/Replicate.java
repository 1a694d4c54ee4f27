package tauflow.compare.study;

import java.util.List;
import java.util.Map;
import tauflow.cohort.Cohort;
import tauflow.model.ModelDraw;

/**
 * One of a study's cohorts. One thread works on it.
 *
 * @param fits the models fitted to it so far, which its methods share
 */
public record Replicate(int number, long seed, Cohort cohort, Map<String, List<ModelDraw>> fits) {}
