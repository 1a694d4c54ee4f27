package tauflow.draft;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The one-step streams that a draft is full of. */
final class Lists {
    private Lists() {}

    static <T> List<T> where(Collection<T> all, Predicate<T> test) {
        return all.stream().filter(test).toList();
    }

    static <T> @Nullable T first(Collection<T> all, Predicate<T> test) {
        return all.stream().filter(test).findFirst().orElse(null);
    }

    static <T> boolean any(Collection<T> all, Predicate<T> test) {
        return all.stream().anyMatch(test);
    }

    static <T> boolean every(Collection<T> all, Predicate<T> test) {
        return all.stream().allMatch(test);
    }

    static <T, R> List<R> map(Collection<T> all, Function<T, R> change) {
        return all.stream().map(change).toList();
    }

    /** Null unless there is just one. */
    static <T> @Nullable T sole(List<T> all) {
        return all.size() == 1 ? all.get(0) : null;
    }

    static <T> @Nullable T head(List<T> all) {
        return all.isEmpty() ? null : all.get(0);
    }
}
