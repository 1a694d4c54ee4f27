package tauflow.analysis;

import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The values that a setting takes: how to read, write and describe them.
 *
 * @param words the values, for the manual
 * @param schema the values, as JSON Schema
 * @param reader from YAML (a String, List or Map) to a value; throws {@link InvalidValue}
 * @param writer from a value to what {@link Json} can write and the reader can read back
 */
record Type<T>(String words, Map<String, Object> schema, Function<Object, T> reader, Function<T, Object> writer) {
    T read(Object yaml) {
        return reader.apply(yaml);
    }

    Object write(T value) {
        return writer.apply(value);
    }

    Type<T> where(Predicate<T> test, String reason) {
        return new Type<>(
                words,
                schema,
                yaml -> {
                    T value = read(yaml);
                    if (!test.test(value)) {
                        throw new InvalidValue(reason);
                    }
                    return value;
                },
                writer);
    }
}
