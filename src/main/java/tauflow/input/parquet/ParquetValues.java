package tauflow.input.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Cell;
import tauflow.cohort.Numbers;

/** How the values of each Parquet type become cells. */
final class ParquetValues {
    private static final int JULIAN_DAY_OF_1970 = 2_440_588;
    /** A number with more digits is kept as it is written, since it may be an id. */
    private static final int EXACT_DIGITS = 15;

    private ParquetValues() {}

    /** Empty for a column that holds no single number, text or date. */
    static Optional<Function<ColumnReader, Cell>> of(Type column) {
        return column.isPrimitive() && !column.isRepetition(Type.Repetition.REPEATED)
                ? Optional.ofNullable(
                        reading(column.asPrimitiveType().getPrimitiveTypeName(), column.getLogicalTypeAnnotation()))
                : Optional.empty();
    }

    private static @Nullable Function<ColumnReader, Cell> reading(
            PrimitiveTypeName storage, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return column -> number(new BigDecimal(integer(column, storage, true), decimal.getScale()));
        }
        if (meaning instanceof IntLogicalTypeAnnotation whole) {
            return column -> number(new BigDecimal(integer(column, storage, whole.isSigned())));
        }
        if (meaning instanceof DateLogicalTypeAnnotation) {
            return column -> Cell.date(column.getInteger());
        }
        if (meaning instanceof TimestampLogicalTypeAnnotation time) {
            long aDay = 86_400
                    * switch (time.getUnit()) {
                        case MILLIS -> 1_000L;
                        case MICROS -> 1_000_000L;
                        case NANOS -> 1_000_000_000L;
                    };
            return column -> Cell.date((double) Math.floorDiv(column.getLong(), aDay));
        }
        if (LogicalTypeAnnotation.uuidType().equals(meaning)) {
            return column -> {
                ByteBuffer bytes = column.getBinary().toByteBuffer();
                return Cell.text(new UUID(bytes.getLong(), bytes.getLong()).toString());
            };
        }
        if (meaning != null
                && !List.of(
                                LogicalTypeAnnotation.stringType(),
                                LogicalTypeAnnotation.enumType(),
                                LogicalTypeAnnotation.unknownType())
                        .contains(meaning)) {
            return null;
        }
        return switch (storage) {
            case BOOLEAN -> column -> Cell.of(column.getBoolean() ? 1 : 0);
            case INT32, INT64 -> column -> number(new BigDecimal(integer(column, storage, true)));
            case FLOAT -> column -> Cell.of(Numbers.typed(column.getFloat()));
            case DOUBLE -> column -> Cell.of(column.getDouble());
            case BINARY -> column -> Cell.text(column.getBinary().toStringUsingUTF8());
            // Spark's timestamps: the nanoseconds of the day, and then its Julian number.
            case INT96 ->
                column -> Cell.date(column.getBinary()
                                .toByteBuffer()
                                .slice()
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .getInt(Long.BYTES)
                        - JULIAN_DAY_OF_1970);
            case FIXED_LEN_BYTE_ARRAY -> null;
        };
    }

    private static BigInteger integer(ColumnReader column, PrimitiveTypeName storage, boolean signed) {
        return switch (storage) {
            case INT32 ->
                BigInteger.valueOf(signed ? column.getInteger() : Integer.toUnsignedLong(column.getInteger()));
            case INT64 ->
                signed ? BigInteger.valueOf(column.getLong()) : new BigInteger(Long.toUnsignedString(column.getLong()));
            default -> new BigInteger(column.getBinary().getBytes());
        };
    }

    private static Cell number(BigDecimal value) {
        return value.precision() > EXACT_DIGITS ? Cell.parse(value.toPlainString()) : Cell.of(value.doubleValue());
    }
}
