package tauflow.input.text;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import tauflow.input.table.TableBuilder;

/**
 * One record of a text file.
 *
 * @param cells those that were asked for, in the file's order
 * @param size how many cells it has in all
 * @param width how many up to the last that is filled
 * @param multiline the quoted cells that hold a line break, whether asked for or not
 */
record TextRecord(long line, List<String> cells, String first, int size, int width, List<Multiline> multiline) {
    record Multiline(int column, String text) {}

    static Collector all() {
        return new Collector(column -> column < TableBuilder.MOST_COLUMNS);
    }

    /** Makes strings only of the cells in use, which is most of the time saved on a very wide file. */
    static final class Collector extends AbstractBaseCsvCallbackHandler<TextRecord> {
        private final IntPredicate keep;
        private List<String> cells = new ArrayList<>();
        private List<Multiline> multiline = new ArrayList<>();
        private String first = "";
        private int width;

        Collector(IntPredicate keep) {
            this.keep = keep;
        }

        @Override
        protected void handleBegin(long line) {
            cells = new ArrayList<>();
            multiline = new ArrayList<>();
            first = "";
            width = 0;
        }

        @Override
        protected void handleField(int column, char[] buffer, int offset, int length, boolean quoted) {
            if (column == 0) {
                first = new String(buffer, offset, length);
            }
            if (keep.test(column)) {
                cells.add(column == 0 ? first : new String(buffer, offset, length));
            }
            for (int i = offset; i < offset + length && width <= column; i++) {
                width = buffer[i] > ' ' ? column + 1 : width;
            }
            for (int i = offset; quoted && i < offset + length; i++) {
                if (buffer[i] == '\n' || buffer[i] == '\r') {
                    multiline.add(new Multiline(column, new String(buffer, offset, length)));
                    break;
                }
            }
        }

        @Override
        protected TextRecord buildRecord() {
            return new TextRecord(getStartingLineNumber(), cells, first, getFieldCount(), width, multiline);
        }
    }
}
