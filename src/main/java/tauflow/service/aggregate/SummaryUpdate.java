package tauflow.service.aggregate;

import java.util.Optional;
import tauflow.avro.Summary;

/** A summary to publish, with {@code draws.csv} if it completes its version. */
record SummaryUpdate(Summary summary, Optional<byte[]> draws) {}
