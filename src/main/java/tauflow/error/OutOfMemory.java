package tauflow.error;

import java.util.function.Supplier;
import tauflow.api.Internal;

/** Running out of memory before anything is sampled, where the usual advice to keep fewer draws would not help. */
@Internal
public final class OutOfMemory {
    private OutOfMemory() {}

    /** Does work whose size depends on the data alone. */
    public static <T> T refusing(Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError full) {
            throw refusal(full);
        }
    }

    public static DataException refusal(OutOfMemoryError full) {
        return new DataException(
                "Out of memory while reading the data. Keep only the people, waves and columns in use, or give tauflow"
                        + " more, as with TAUFLOW_JAVA_OPTS=-Xmx8g.",
                full);
    }
}
