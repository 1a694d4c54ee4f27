package tauflow.input.stata;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import tauflow.cohort.Text;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;
import tauflow.input.table.Request;
import tauflow.input.table.TableBuilder;

/**
 * What precedes the data in a Stata file. Formats 108 to 115 are plain records; 117 to 119 wrap them in tags.
 *
 * @param rowBytes the length of one observation
 */
record StataHeader(int release, long rows, List<Var> variables, int rowBytes, Decoder decoder) {
    enum Storage {
        BYTE,
        INT,
        LONG,
        FLOAT,
        DOUBLE,
        STRING,
        LONG_STRING
    }

    /** @param labels the name of its table of value labels */
    record Var(String name, Storage storage, int offset, int size, String format, String labels) {}

    private record Stored(Storage storage, int size) {}

    private static final List<Stored> NUMBERS = List.of(
            new Stored(Storage.BYTE, 1),
            new Stored(Storage.INT, 2),
            new Stored(Storage.LONG, 4),
            new Stored(Storage.FLOAT, 4),
            new Stored(Storage.DOUBLE, 8));

    boolean tagged() {
        return release >= 117;
    }

    static int nameBytes(int release) {
        return release >= 118 ? 129 : release >= 110 ? 33 : 9;
    }

    static StataHeader read(Binary in, Request request) throws IOException {
        int first = (int) in.unsigned(1);
        return first == '<' ? tagged(in, request) : plain(first, in, request);
    }

    private static StataHeader plain(int release, Binary in, Request request) throws IOException {
        requireSupported(release >= 108 && release <= 115, String.valueOf(release), request);
        in.bigEndian(in.unsigned(1) == 1);
        in.skip(2);
        long count = in.unsigned(2);
        long rows = in.unsigned(4);
        in.skip(81 + 18);
        StataHeader header = new Descriptors(in, request, release, count).read(rows);
        long length;
        do {
            in.skip(1);
            length = in.unsigned(release >= 110 ? 4 : 2);
            in.skip(length);
        } while (length > 0);
        return header;
    }

    private static StataHeader tagged(Binary in, Request request) throws IOException {
        in.expect("stata_dta><header><release>");
        String written = in.ascii(3);
        requireSupported(written.matches("11[789]"), written, request);
        int release = Integer.parseInt(written);
        in.expect("</release><byteorder>");
        String order = in.ascii(3);
        in.require(order.equals("MSF") || order.equals("LSF"), "its byte order is unknown");
        in.bigEndian(order.equals("MSF"));
        in.expect("</byteorder><K>");
        long count = in.unsigned(release == 119 ? 4 : 2);
        in.expect("</K><N>");
        long rows = in.unsigned(release == 117 ? 4 : 8);
        in.expect("</N><label>");
        in.skip(in.unsigned(release == 117 ? 1 : 2));
        in.expect("</label><timestamp>");
        in.skip(in.unsigned(1));
        in.expect("</timestamp></header><map>");
        in.skip(14 * 8);
        in.expect("</map>");
        StataHeader header = new Descriptors(in, request, release, count).read(rows);
        in.expect("<characteristics>");
        while (in.ascii(4).equals("<ch>")) {
            in.skip(in.unsigned(4));
            in.expect("</ch>");
        }
        in.expect("aracteristics><data>");
        return header;
    }

    private static void requireSupported(boolean supported, String release, Request request) {
        if (!supported) {
            throw request.fault(
                    "it is in Stata's format " + Text.safe(release)
                            + ", and tauflow reads 108 to 119. Save it again, with Stata's saveold FILE, version(14) or R's haven::write_dta().");
        }
    }

    /** The lists that describe the variables, which every format has in the same order. */
    private record Descriptors(Binary in, Request request, int release, long count) {
        StataHeader read(long rows) throws IOException {
            in.require(count > 0 && count <= TableBuilder.MOST_COLUMNS && rows >= 0, "its size is impossible");
            Decoder decoder = new Decoder(request, release >= 118 ? StandardCharsets.UTF_8 : null);
            int typeBytes = release >= 117 ? 2 : 1;
            tag("<variable_types>");
            byte[] types = in.bytes(count * typeBytes);
            tag("</variable_types><varnames>");
            List<String> names = texts(nameBytes(release), decoder);
            tag("</varnames><sortlist>");
            in.skip((count + 1) * (release == 119 ? 4 : 2));
            tag("</sortlist><formats>");
            List<String> formats = texts(release <= 113 ? 12 : release >= 118 ? 57 : 49, decoder);
            tag("</formats><value_label_names>");
            List<String> labels = texts(nameBytes(release), decoder);
            tag("</value_label_names><variable_labels>");
            in.skip(count * (release >= 118 ? 321 : 81));
            tag("</variable_labels>");
            List<Var> variables = new ArrayList<>();
            int offset = 0;
            for (int i = 0; i < count; i++) {
                Stored stored = stored((int) in.unsigned(types, i * typeBytes, typeBytes));
                variables.add(
                        new Var(names.get(i), stored.storage(), offset, stored.size(), formats.get(i), labels.get(i)));
                offset += stored.size();
                in.require(offset <= Binary.LARGEST_RECORD, "its rows are impossibly long");
            }
            decoder.forget();
            return new StataHeader(release, rows, variables, offset, decoder);
        }

        private Stored stored(int type) {
            if (release <= 110) {
                int letter = "bilfd".indexOf(type);
                in.require(letter >= 0 || type > 0x7F, "a variable's type is unknown");
                return letter >= 0 ? NUMBERS.get(letter) : new Stored(Storage.STRING, type - 0x7F);
            }
            boolean tagged = release >= 117;
            if (type >= 1 && type <= (tagged ? 2045 : 244)) {
                return new Stored(Storage.STRING, type);
            }
            if (type == 32768) {
                return new Stored(Storage.LONG_STRING, 8);
            }
            int number = tagged ? 65530 - type : type - 251;
            in.require(number >= 0 && number < NUMBERS.size(), "a variable's type is unknown");
            return NUMBERS.get(number);
        }

        private List<String> texts(int size, Decoder decoder) throws IOException {
            List<String> texts = new ArrayList<>();
            while (texts.size() < count) {
                texts.add(decoder.terminated(in.bytes(size), 0, size));
            }
            return texts;
        }

        private void tag(String tag) throws IOException {
            if (release >= 117) {
                in.expect(tag);
            }
        }
    }
}
