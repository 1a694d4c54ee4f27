package tauflow.input.spss;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;
import tauflow.input.table.TableBuilder;

/** What precedes the data in an SPSS file: its variables, with their labels and missing values. */
final class SpssDictionary {
    private static final int MOST_SLOTS = Binary.LARGEST_RECORD / 8;

    final List<SpssVariable> variables = new ArrayList<>();
    final int compression;
    final double bias;
    /** -1 where the file does not say. */
    final int rows;

    int slots;

    @Nullable
    Charset charset;

    private final Binary in;
    private final Map<Integer, SpssVariable> bySlot = new HashMap<>();
    private final Map<Integer, ByteBuffer> extensions = new HashMap<>();

    SpssDictionary(Binary in) throws IOException {
        this.in = in;
        in.skip(64);
        int layout = in.int32();
        in.bigEndian(layout != 2 && layout != 3);
        in.skip(4);
        compression = in.int32();
        in.skip(4);
        rows = in.int32();
        bias = in.buffer(8).getDouble();
        in.skip(84);
        in.require(compression >= 0 && compression <= 2 && rows >= -1, "its header is impossible");
        for (int type = in.int32(); type != 999; type = in.int32()) {
            switch (type) {
                case 2 -> readVariable();
                case 3 -> readLabels();
                case 6 -> in.skip(80L * in.int32());
                case 7 -> readExtension();
                default -> in.require(false, "its dictionary has a record of unknown type");
            }
        }
        in.skip(4);
        applyExtensions();
        in.require(
                !variables.isEmpty() && variables.stream().allMatch(variable -> variable.end() <= 8L * slots),
                "its variables do not fit its rows");
    }

    private void readVariable() throws IOException {
        int width = in.int32();
        boolean labelled = in.int32() == 1;
        int missing = in.int32();
        int format = in.int32();
        in.skip(4);
        SpssVariable variable = new SpssVariable(in.ascii(8).strip(), slots++, width, format);
        in.require(
                width >= -1 && width <= 255 && missing >= -3 && missing <= 3 && missing != -1,
                "a variable's description is impossible");
        in.require(slots <= MOST_SLOTS && variables.size() < TableBuilder.MOST_COLUMNS, "its rows are impossibly long");
        if (labelled) {
            in.skip((in.int32() + 3L) / 4 * 4);
        }
        variable.missingRange = missing < 0;
        for (int i = 0; i < Math.abs(missing); i++) {
            variable.missing.add(in.bytes(8));
        }
        // A width of -1 only continues the string before it.
        if (width >= 0) {
            variables.add(variable);
            bySlot.put(variable.slot, variable);
        }
    }

    private void readLabels() throws IOException {
        Map<Double, byte[]> labels = new HashMap<>();
        for (int left = in.int32(); left > 0; left--) {
            double code = in.buffer(8).getDouble();
            int length = (int) in.unsigned(1);
            labels.put(code, Arrays.copyOf(in.bytes((length + 8) / 8 * 8L - 1), length));
        }
        in.require(in.int32() == 4, "some value labels belong to no variable");
        for (int left = in.int32(); left > 0; left--) {
            SpssVariable variable = bySlot.get(in.int32() - 1);
            in.require(variable != null, "some value labels belong to no variable");
            if (requireNonNull(variable).width == 0) {
                variable.labels = labels;
            }
        }
    }

    private void readExtension() throws IOException {
        int subtype = in.int32();
        long length = (long) in.int32() * in.int32();
        if (Set.of(3, 13, 14, 20, 22).contains(subtype)) {
            extensions.put(subtype, in.buffer(length));
        } else {
            in.skip(length);
        }
    }

    private void applyExtensions() {
        Map<String, String> widths = pairs(14);
        for (int i = 0; i < variables.size(); i++) {
            SpssVariable variable = variables.get(i);
            String width = widths.get(variable.name);
            if (width != null) {
                in.require(width.matches("\\d{1,5}"), "a string's width is impossible");
                variable.width = Integer.parseInt(width);
                in.require(i + variable.segments() <= variables.size(), "a string's parts are absent");
                variables.subList(i + 1, i + variable.segments()).clear();
            }
        }
        Map<String, String> longNames = pairs(13);
        variables.forEach(variable -> variable.name = longNames.getOrDefault(variable.name, variable.name));
        Optional.ofNullable(extensions.get(22)).ifPresent(this::applyMissingStrings);
        ByteBuffer machine = extensions.get(3);
        String codePage = machine != null && machine.capacity() >= 32 ? "windows-" + machine.getInt(28) : "";
        charset = Stream.of(text(20).strip(), codePage)
                .flatMap(name -> Decoder.charset(name).stream())
                .findFirst()
                .orElse(null);
    }

    private void applyMissingStrings(ByteBuffer record) {
        while (record.hasRemaining()) {
            String name = new String(take(record, length(record)), StandardCharsets.ISO_8859_1);
            int count = take(record, 1)[0];
            int length = length(record);
            for (int i = 0; i < count; i++) {
                // Some writers repeat the length before each value.
                if (i > 0 && record.remaining() >= 4 && record.getInt(record.position()) == length) {
                    length(record);
                }
                byte[] code = take(record, length);
                variables.stream()
                        .filter(variable -> variable.width > 0 && variable.name.equalsIgnoreCase(name))
                        .forEach(variable -> variable.missing.add(code));
            }
        }
    }

    private int length(ByteBuffer record) {
        return (int) in.unsigned(take(record, 4), 0, 4);
    }

    private byte[] take(ByteBuffer record, int length) {
        in.require(length >= 0 && length <= record.remaining(), "a list of missing values overruns its length");
        byte[] bytes = new byte[length];
        record.get(bytes);
        return bytes;
    }

    private Map<String, String> pairs(int subtype) {
        Map<String, String> pairs = new HashMap<>();
        for (String pair : text(subtype).replace("\0", "").split("\t", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                pairs.put(pair.substring(0, equals), pair.substring(equals + 1));
            }
        }
        return pairs;
    }

    private String text(int subtype) {
        ByteBuffer record = extensions.get(subtype);
        return record == null
                ? ""
                : StandardCharsets.ISO_8859_1.decode(record.duplicate()).toString();
    }
}
