package tauflow.input.sas;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import tauflow.cohort.Text;
import tauflow.input.sas.SasPages.Subheader;
import tauflow.input.table.Binary;
import tauflow.input.table.Decoder;
import tauflow.input.table.TableBuilder;

/** A SAS file's columns and sizes, gathered from its subheaders. */
final class SasDescription {
    private static final int ROW_SIZE = 0xF7F7F7F7;
    private static final int COLUMN_COUNT = 0xF6F6F6F6;
    private static final int TEXT = 0xFFFFFFFD;
    private static final int NAMES = 0xFFFFFFFF;
    private static final int PLACES = 0xFFFFFFFC;
    private static final int FORMAT = 0xFFFFFBFE;

    /** Where a column lies in a row. */
    record Place(long offset, int length, boolean numeric) {}

    /** Where a name lies among the blocks of text. */
    private record Reference(int block, int offset, int length) {}

    final List<Place> places = new ArrayList<>();
    long rowBytes;
    long rows;
    long deletedRows;
    long rowsOnMixedPage;
    SasCompression compression = SasCompression.NONE;
    /** How many subheaders precede the rows on the last page described. One may be as long as a row. */
    int firstRow;

    private final Binary in;
    private final SasPages pages;
    private final List<byte[]> texts = new ArrayList<>();
    private final List<Reference> names = new ArrayList<>();
    private final List<Reference> formats = new ArrayList<>();
    private long columns;
    private long bytesKept;

    SasDescription(Binary in, SasPages pages) {
        this.in = in;
        this.pages = pages;
    }

    /** A row that would not compress is stored as it is, and may begin like any subheader. */
    boolean isRow(Subheader subheader) {
        int kind = subheader.kind();
        boolean whole = kind == 0 && subheader.bytes().capacity() == rowBytes && formats.size() >= columns;
        return compression != SasCompression.NONE
                && (subheader.forwards()
                        || subheader.moved()
                        || (subheader.mayBeRow() && (kind == Subheader.COMPRESSED || whole)));
    }

    void add(Subheader subheader) {
        ByteBuffer record = subheader.bytes();
        int word = pages.word;
        if (subheader.kind() != 0 || record.capacity() < word) {
            return;
        }
        int first = record.getInt(0);
        boolean inSecondHalf = word == 8 && record.order().equals(ByteOrder.BIG_ENDIAN) && (first == 0 || first == -1);
        int end = record.capacity() - word - 4;
        switch (inSecondHalf ? record.getInt(4) : first) {
            case ROW_SIZE -> {
                rowBytes = pages.word(record, 5 * word);
                rows = pages.word(record, 6 * word);
                deletedRows = pages.word(record, 7 * word);
                rowsOnMixedPage = pages.word(record, 15 * word);
            }
            case COLUMN_COUNT -> columns = pages.word(record, word);
            case TEXT -> addText(record);
            case NAMES -> {
                for (int at = word + 8; at + 8 <= end; at += 8) {
                    names.add(reference(record, at));
                }
            }
            case PLACES -> {
                for (int at = word + 8; at + word + 8 <= end; at += word + 8) {
                    places.add(new Place(
                            pages.word(record, at), record.getInt(at + word), record.get(at + word + 6) == 1));
                }
            }
            case FORMAT -> formats.add(reference(record, 22 + 3 * word));
            default -> {
                return;
            }
        }
        bytesKept += record.capacity();
        in.require(bytesKept <= Binary.LARGEST_RECORD, "its description is impossibly long");
    }

    /** False where a column was renamed after the file was written, which puts its name behind the data. */
    boolean hasAllText() {
        return Stream.concat(names.stream(), formats.stream())
                .allMatch(text -> text.length() == 0 || text.block() < texts.size());
    }

    void check() {
        in.require(
                columns > 0
                        && columns <= TableBuilder.MOST_COLUMNS
                        && names.size() >= columns
                        && places.size() >= columns,
                "its columns are not all described");
        in.require(
                rowBytes > 0 && rowBytes <= 1 << 24 && rows >= 0 && rows <= Integer.MAX_VALUE,
                "its size is impossible");
        for (Place place : places.subList(0, (int) columns)) {
            in.require(
                    place.offset() >= 0
                            && place.length() >= (place.numeric() ? 2 : 0)
                            && place.length() <= rowBytes - place.offset()
                            && (!place.numeric() || place.length() <= 8),
                    "a column does not fit its row");
        }
    }

    List<String> names(Decoder decoder) {
        return names.stream().limit(columns).map(name -> text(name, decoder)).toList();
    }

    String format(int column, Decoder decoder) {
        return column < formats.size() ? text(formats.get(column), decoder) : "";
    }

    private void addText(ByteBuffer record) {
        byte[] text = new byte[record.capacity() - pages.word];
        record.get(pages.word, text);
        if (texts.isEmpty()) {
            compression = SasCompression.namedIn(new String(text, StandardCharsets.ISO_8859_1));
        }
        texts.add(text);
    }

    private Reference reference(ByteBuffer record, int at) {
        ByteBuffer three = pages.slice(record, at, 6);
        return new Reference(three.getChar(), three.getChar(), three.getChar());
    }

    private String text(Reference text, Decoder decoder) {
        if (text.length() == 0) {
            return "";
        }
        in.require(
                text.block() < texts.size() && text.offset() + text.length() <= texts.get(text.block()).length,
                "a name lies outside its text");
        return Text.clean(decoder.terminated(
                texts.get(text.block()), text.offset(), Math.min(text.length(), TableBuilder.LONGEST_LABEL)));
    }
}
