package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;
import tauflow.cohort.Cases;
import tauflow.cohort.Table;

/** A compressed SAS file with one column, written out here, as no free program moves rows. */
class SasMovedRowsTest {
    private static final int PAGE = 1024;

    /** @param bytes null for a pointer to a moved row, which gives its page and its place there */
    private record Pointer(int kind, byte[] bytes, int page, int place) {
        static Pointer to(int kind, ByteBuffer bytes) {
            return new Pointer(kind, contents(bytes), 0, 0);
        }
    }

    private static ByteBuffer buffer(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] contents(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.capacity()];
        buffer.get(0, bytes);
        return bytes;
    }

    private static Pointer plain(int kind, double id) {
        return Pointer.to(kind, buffer(8).putDouble(id));
    }

    /** Six zero bytes, then two that are copied. */
    private static Pointer packed(int kind, double id) {
        return Pointer.to(kind, buffer(4).put((byte) 0xF4).put((byte) 0x81).putShort((short)
                (Double.doubleToLongBits(id) >> 48)));
    }

    private static Pointer forward(int page, int place) {
        return new Pointer(3, null, page, place);
    }

    private static Table read(int rows, int deleted, List<List<Pointer>> pages) {
        List<Pointer> description = List.of(
                Pointer.to(
                        0,
                        buffer(64)
                                .putInt(0xF7F7F7F7)
                                .putInt(20, 8)
                                .putInt(24, rows)
                                .putInt(28, deleted)),
                Pointer.to(0, buffer(12).putInt(0xF6F6F6F6).putInt(1)),
                Pointer.to(0, buffer(16).putInt(0xFFFFFFFD).put("SASYZCRLid".getBytes(UTF_8))),
                Pointer.to(
                        0, buffer(28).putInt(0xFFFFFFFF).putShort(14, (short) 8).putShort(16, (short) 2)),
                Pointer.to(0, buffer(32).putInt(0xFFFFFFFC).putInt(16, 8).put(22, (byte) 1)),
                Pointer.to(0, buffer(52).putInt(0xFFFFFBFE)));
        ByteBuffer file = buffer(PAGE * (2 + pages.size())).put(Cases.fixture("cohort.sas7bdat"), 0, 32);
        file.put(37, (byte) 1).putInt(196, PAGE).putInt(200, PAGE).putInt(204, 1 + pages.size());
        for (int page = 0; page <= pages.size(); page++) {
            List<Pointer> pointers = page == 0 ? description : pages.get(page - 1);
            int start = PAGE * (1 + page);
            int free = PAGE;
            file.putShort(start + 20, (short) pointers.size()).position(start + 24);
            for (Pointer pointer : pointers) {
                if (pointer.bytes() == null) {
                    file.putInt(pointer.page()).putInt(pointer.place());
                } else {
                    free -= pointer.bytes().length;
                    file.put(start + free, pointer.bytes()).putInt(free).putInt(pointer.bytes().length);
                }
                file.put((byte) pointer.kind()).put((byte) 1).putShort((short) 0);
            }
        }
        return Cases.table(contents(file), Cases.rules("columns: {id: id, exposure: z, outcome: y}"));
    }

    @Test
    void eachMovedRowIsReadOnceUnderItsOwnObservationNumber() {
        Table table = read(
                7,
                1,
                List.of(
                        List.of(forward(3, 2), packed(4, 2), forward(3, 1), packed(6, 6)),
                        List.of(
                                plain(2, 3),
                                packed(6, 1),
                                plain(0, 4),
                                packed(13, 9),
                                packed(4, 5),
                                forward(2, 4),
                                packed(5, 7))));
        List<String> ids = FormatsTest.shown(table, "id");
        assertThat(ids).containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6");
        assertThat(table.lineOfRow())
                .containsExactly(ids.stream().mapToInt(Integer::parseInt).toArray());
    }

    @Test
    void aMovedRowThatIsLostDoubledOrCutIsRefused() {
        assertThatThrownBy(() -> read(2, 0, List.of(List.of(packed(4, 1), forward(3, 1)))))
                .hasMessageContaining("as many observations");
        assertThatThrownBy(() -> read(1, 0, List.of(List.of(forward(3, 1)), List.of(packed(6, 1), packed(6, 1)))))
                .hasMessageContaining("as many observations");
        assertThatThrownBy(() -> read(1, 0, List.of(List.of(forward(3, 1)), List.of(Pointer.to(2, buffer(4))))))
                .hasMessageContaining("wrong length");
    }
}
