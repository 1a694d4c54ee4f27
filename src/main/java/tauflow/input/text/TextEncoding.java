package tauflow.input.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import tauflow.input.table.Request;

/**
 * A text file's encoding, as its first bytes show.
 *
 * @param charset ISO-8859-1 where the file is to be split as bytes and decoded a cell at a time
 */
record TextEncoding(Charset charset, int markLength) {
    /** Longer marks come first, since UTF-32's starts with UTF-16's. */
    private static final List<String> MARKED = List.of("UTF-32LE", "UTF-32BE", "UTF-8", "UTF-16LE", "UTF-16BE");

    static TextEncoding detect(byte[] start, Request request) {
        for (String name : MARKED) {
            Charset charset = Charset.forName(name);
            byte[] mark = "\uFEFF".getBytes(charset);
            if (start.length >= mark.length && Arrays.equals(start, 0, mark.length, mark, 0, mark.length)) {
                return new TextEncoding(charset, mark.length);
            }
        }
        int length = Math.min(start.length, 4096);
        int[] zeros = new int[2];
        int controls = 0;
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
            controls += start[i] >= 0 && start[i] < '\t' ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > length / 4 && Math.min(zeros[0], zeros[1]) <= length / 50) {
            return new TextEncoding(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, 0);
        }
        if (controls > length / 50) {
            throw request.fault(
                    "it is not in a format that tauflow reads: CSV, TSV, xlsx, Stata .dta, SPSS .sav, or SAS .sas7bdat or .xpt.");
        }
        String named = request.options().encoding();
        Charset charset = named == null ? StandardCharsets.ISO_8859_1 : Charset.forName(named);
        if (!charset.canEncode() || "\n".getBytes(charset).length != 1) {
            throw request.fault("it is not in " + charset.name() + ", as file.encoding says.");
        }
        return new TextEncoding(charset, 0);
    }
}
