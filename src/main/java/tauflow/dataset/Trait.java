package tauflow.dataset;

import tauflow.api.Internal;

/** Something that a table's records or files have shown of a column. The names are stored. */
@Internal
public enum Trait {
    /** It may be NULL, and has a default that Kafka Connect would put in its place. */
    HAS_DEFAULT,
    /** A NULL has arrived as one, though it has a default. */
    KEEPS_NULL,
    IN_UTC,
    /** It holds whole numbers in Debezium records without a schema, where dates are such numbers too. */
    UNTYPED_NUMBERS,
    BASE64,
    DECIMAL_POINT,
    DECIMAL_COMMA
}
