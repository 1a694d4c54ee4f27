package tauflow.service;

import java.util.function.BooleanSupplier;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;

/** Lasting work of the ingest role that only a server does, and only one of them at a time. */
@Internal
public interface ServerDuty {
    /** The Micronaut environment of a process that serves HTTP. */
    String SERVER = "server";

    /** Never ends. It works only while the test passes. */
    Mono<Void> run(BooleanSupplier inCharge);
}
