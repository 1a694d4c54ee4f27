package tauflow.cohort.merge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import tauflow.api.Internal;
import tauflow.cohort.Cell;
import tauflow.cohort.Field;
import tauflow.cohort.Roles;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.ValueLabels;
import tauflow.cohort.layout.PersonIds;
import tauflow.error.DataException;

/** The people whom a dataset must not hold again, as HMAC-SHA-256 hashes of their ids under a key of the dataset's own. */
@Internal
public final class ForgottenPeople {
    private static final String HMAC = "HmacSHA256";
    private static final int BYTES = 32;

    private final byte[] key;
    private final Set<ByteBuffer> hashes = new LinkedHashSet<>();
    private final Mac mac;

    /** @param stored what {@link #toBytes} gave, or nothing for an empty list with a new key */
    public ForgottenPeople(byte[] stored) {
        key = Arrays.copyOf(stored, BYTES);
        if (stored.length == 0) {
            new SecureRandom().nextBytes(key);
        }
        for (int start = BYTES; start < stored.length; start += BYTES) {
            hashes.add(ByteBuffer.wrap(stored, start, BYTES));
        }
        try {
            mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(key, HMAC));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public byte[] toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES * (1 + hashes.size())).put(key);
        hashes.forEach(hash -> bytes.put(hash.duplicate()));
        return bytes.array();
    }

    /** An id as a user types it, spelled as tables spell it: 007 is 7, and several columns have a slash between them. */
    public static String identity(String typed, int columns) {
        return Stream.of(columns == 1 ? new String[] {typed} : typed.split("(?<!\\\\)/", -1))
                .map(part -> Cell.parse(part).missing()
                        ? Text.clean(part)
                        : Cell.parse(part).identity())
                .collect(Collectors.joining("/"));
    }

    public static Set<String> idsIn(Table table, Roles roles) {
        return IntStream.range(0, table.rows())
                .mapToObj(new RowKeys(List.of(table, table), roles).ids(table)::of)
                .collect(Collectors.toSet());
    }

    public void add(String id) {
        hashes.add(hash(id));
    }

    public boolean contains(String id) {
        return !hashes.isEmpty() && hashes.contains(hash(id));
    }

    /** Refuses ids that are neither known nor already forgotten. It quotes none, as the refusal may be logged. */
    public void requireKnown(List<String> ids, Set<String> known, List<String> columns) {
        List<String> absent = IntStream.range(0, ids.size())
                .filter(k -> !known.contains(ids.get(k)) && !contains(ids.get(k)))
                .mapToObj(k -> Integer.toString(k + 1))
                .toList();
        if (!absent.isEmpty()) {
            throw new DataException(
                    "Nobody was forgotten, as the data have no person with id number " + Text.list(absent, "or")
                            + " of the " + ids.size() + " given. Check the spelling"
                            + (columns.size() > 1 ? ", which is " + String.join("/", columns) : "")
                            + ". For someone who was only in earlier data, or has yet to arrive, add --allow-absent (over HTTP, allow_absent).");
        }
    }

    /** The warning for an upload that held some of their rows. */
    public static String leftOut(int rows) {
        return Text.count(rows, "row of a person who was forgotten is", "rows of people who were forgotten are")
                + " left out.";
    }

    private ByteBuffer hash(String id) {
        return ByteBuffer.wrap(mac.doFinal(id.getBytes(UTF_8)));
    }

    /**
     * A table with no trace of these people: not their rows, the values that only they held, or labels of their ids.
     *
     * @param labelled a table whose value labels also apply to the ids
     */
    public Table removeFrom(Table table, Table labelled, Roles roles) {
        if (hashes.isEmpty()) {
            return table;
        }
        PersonIds ids = new RowKeys(List.of(labelled, table), roles).ids(table);
        int[] kept = IntStream.range(0, table.rows())
                .filter(row -> !contains(ids.of(row)))
                .toArray();
        if (kept.length == table.rows()) {
            return table;
        }
        List<Integer> sources = IntStream.of(kept)
                .mapToObj(row -> table.sourceOfRow()[row])
                .distinct()
                .toList();
        return new Table(
                table.fields().stream()
                        .map(field -> keep(field, kept, roles.ids().contains(field.name())))
                        .toList(),
                sources.stream().map(table.sources()::get).toList(),
                IntStream.of(kept)
                        .map(row -> sources.indexOf(table.sourceOfRow()[row]))
                        .toArray(),
                IntStream.of(kept).map(row -> table.lineOfRow()[row]).toArray(),
                table.nearMisses(),
                table.warnings());
    }

    private static Field keep(Field field, int[] rows, boolean id) {
        Field.Builder cells = new Field.Builder();
        IntStream.of(rows).forEach(row -> cells.add(field.cell(row)));
        Map<Double, String> labels = new HashMap<>(field.labels());
        if (id) {
            labels.keySet()
                    .retainAll(IntStream.of(rows)
                            .mapToObj(row -> ValueLabels.coded(field.cell(row), field.labels())
                                    .number())
                            .collect(Collectors.toSet()));
        }
        return cells.build(field.name(), labels);
    }
}
