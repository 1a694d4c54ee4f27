package tauflow.service.board;

import java.util.Optional;
import tauflow.avro.Notice;
import tauflow.avro.Summary;

/** @deprecated use {@link StatusUpdates} */
@Deprecated(since = "0.4")
public final class Tidings {
    private final StatusUpdates status;

    public Tidings() {
        this(new StatusUpdates());
    }

    Tidings(StatusUpdates status) {
        this.status = status;
    }

    public Optional<Summary> summary() {
        return status.whole();
    }

    public Optional<Notice> failure() {
        return status.failure();
    }

    public Optional<Notice> setAside() {
        return status.setAside();
    }

    public double burnIn() {
        return status.burnIn();
    }

    public int aggregated(int chain) {
        return status.aggregated(chain);
    }
}
