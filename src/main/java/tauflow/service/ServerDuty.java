package tauflow.service;

import java.util.function.BooleanSupplier;
import reactor.core.publisher.Mono;
import tauflow.api.Internal;

/** Background work of the ingest role. Only a server does it, and only one server at a time. */
@Internal
public interface ServerDuty {
    /** The Micronaut environment of a process that serves HTTP. */
    String SERVER = "server";

    /** Never ends. It works only while the test passes. */
    Mono<Void> run(BooleanSupplier inCharge);
}
