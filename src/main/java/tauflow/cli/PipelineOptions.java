package tauflow.cli;

import tauflow.cli.pipeline.PipelineFlags;

/** @deprecated pass the flags to {@link Main#execute} */
@Deprecated(since = "0.3")
public final class PipelineOptions extends PipelineFlags {
    @Override
    public int threads() {
        return super.threads();
    }
}
