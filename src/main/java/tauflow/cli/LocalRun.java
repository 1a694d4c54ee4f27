package tauflow.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Supplier;
import tauflow.cli.pipeline.LocalPipeline;
import tauflow.results.SummaryJson;
import tauflow.service.ingest.Submission;

/** @deprecated run the {@code run} command with {@link Main#execute} */
@Deprecated(since = "0.3")
public final class LocalRun implements AutoCloseable {
    private final LocalPipeline pipeline;

    public LocalRun(PipelineOptions options) {
        pipeline = new LocalPipeline(options);
    }

    public Completed run(Submission submission) {
        LocalPipeline.Completed completed = pipeline.run(submission);
        return new Completed(SummaryJson.tree(completed.summary()), completed.draws());
    }

    @Override
    public void close() {
        pipeline.close();
    }

    public record Completed(ObjectNode summary, Supplier<byte[]> draws) {}
}
