package tauflow.service.board;

import java.util.Locale;
import tauflow.api.Internal;

/** A way to change a dataset. */
@Internal
public enum Action {
    SUBMIT,
    ADD_WAVE,
    UNDO,
    FORGET,
    CREATE,
    PUT,
    FEED,
    REPLAY,
    /** An analysis takes in the changes to its shared dataset. */
    UPDATE;

    /** The command's name, which is also how it is stored. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean is(String stored) {
        return label().equals(stored);
    }
}
