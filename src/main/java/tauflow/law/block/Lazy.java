package tauflow.law.block;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/** A value made once, by the first thread that needs it. */
@Internal
public final class Lazy<T> {
    private final Supplier<T> maker;
    private volatile @Nullable T value;

    public Lazy(Supplier<T> maker) {
        this.maker = maker;
    }

    public T get() {
        T made = value;
        return made != null ? made : make();
    }

    private synchronized T make() {
        if (value == null) {
            value = maker.get();
        }
        return value;
    }
}
