package tauflow.service.board;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.results.AnalysisSummary;
import tauflow.results.Changes;
import tauflow.results.Findings;

/**
 * A version as lists show it.
 *
 * @param queued whether it is running only in that it waits to start
 * @param changes null for a version that a release before format 3 stored
 */
@Internal
public record VersionBrief(
        String name,
        int version,
        @JsonUnwrapped AnalysisSummary.Status status,
        boolean queued,
        String submittedAt,
        AnalysisSummary.@Nullable Estimand estimand,
        @JsonInclude Findings.@Nullable Tau tau,
        @Nullable Changes changes) {}
