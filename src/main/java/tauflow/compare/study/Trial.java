package tauflow.compare.study;

import java.util.List;
import tauflow.compare.Interval;

/** One piece of work done on each replicate's cohort. */
public interface Trial {
    /** Names the method and every setting that bears on its results, so that saved ones are never misapplied. */
    String identity();

    List<Target> targets();

    /** An interval for each target. */
    List<Interval> run(Replicate replicate);
}
