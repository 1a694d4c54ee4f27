package tauflow.cli;

import tauflow.cli.options.AnalysisArguments;

/** @deprecated read an analysis with {@link tauflow.analysis.AnalysisFile} */
@Deprecated(since = "0.3")
public final class AnalysisOptions extends AnalysisArguments {}
