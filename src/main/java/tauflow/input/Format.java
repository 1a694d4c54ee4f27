package tauflow.input;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import tauflow.cohort.CohortRules;
import tauflow.input.table.Request;

/** The kinds of data file, told by their first bytes. */
enum Format {
    TEXT,
    /** A workbook, or an archive that holds a table. */
    ZIP,
    STATA,
    SPSS,
    SAS,
    SAS_TRANSPORT,
    PARQUET;

    static final int SIGNATURE_BYTES = 512;

    private static final String SAS_MAGIC = "\0".repeat(12) + "\u00c2\u00ea\u0081";

    /** Formats that are recognised only to say what to do instead, by a pattern for their first bytes. */
    private static final Map<String, String> OTHERS = Map.ofEntries(
            Map.entry(
                    "\u00d0\u00cf\u0011\u00e0",
                    "an old or password-protected Excel workbook. Save it as .xlsx, without a password"),
            Map.entry(SAS_MAGIC + "c", "a SAS catalog of formats. Give the .sas7bdat file"),
            Map.entry(
                    "\\*\\*COMPRESSED\\*\\*",
                    "a SAS CPORT file. Restore it with PROC CIMPORT, and give the .sas7bdat file"),
            Map.entry(
                    ".{0,200}SPSS PORT FILE|.{400,}SPSSPORT",
                    "an SPSS portable file. Save it as .sav, or convert it with R's haven::read_por()"),
            Map.entry(".{8}ENCRYPTEDSAV", "an SPSS file with a password. Save it without one"),
            Map.entry("ARROW1\0|FEA1\0", "an Arrow file. Save it as Parquet or CSV"),
            Map.entry("PARE[\\x00-\\x1f]", "an encrypted Parquet file. Write it without encryption"),
            Map.entry("SQLite format 3\0|.{4}Standard (Jet|ACE) DB", "a database. Export the cohort's table as CSV"),
            Map.entry("X\n\0\0|RDX[23]\n", "an R data file. Save it with write.csv()"),
            Map.entry("BZh[1-9]1AY", "compressed with bzip2. Unpack it, or use gzip"),
            Map.entry("\u00fd7zXZ", "compressed with xz. Unpack it, or use gzip"),
            Map.entry(
                    "7z\u00bc\u00af|Rar!\u001a|\\(\u00b5/\u00fd|.{257}ustar[\0 ]",
                    "a 7z, RAR, Zstandard or tar archive. Unpack it, or use zip"),
            Map.entry(
                    "(\u00ef\u00bb\u00bf)?\\s*<(?i:\\?xml|!doctype|html|table)",
                    "a web page or XML document. If Excel opens it, save it as .xlsx; if it was downloaded, the download may have failed"),
            Map.entry("\\s*(\\[\\s*)?\\{\\s*\"", "JSON. Save it as CSV"),
            Map.entry("%PDF-", "a PDF document, not a data file"));

    static Format of(byte[] signature, Request request) {
        String start = new String(signature, StandardCharsets.ISO_8859_1);
        OTHERS.forEach((magic, advice) -> {
            if (Pattern.compile(magic, Pattern.DOTALL).matcher(start).lookingAt()) {
                throw request.fault("it is " + advice + ".");
            }
        });
        if (start.isEmpty()) {
            throw request.fault("it is empty.");
        }
        if (start.startsWith("\u001f\u008b")) {
            throw request.fault("it is compressed twice. Unpack it once.");
        }
        if (start.startsWith("PK\u0003\u0004") || start.startsWith("PK\u0005\u0006")) {
            return ZIP;
        }
        if (start.startsWith("<stata_dta>") || start.matches("(?s)[\\x66-\\x74][\\x01\\x02]\\x01.*")) {
            return STATA;
        }
        if (start.startsWith("PAR1\u0015")) {
            return PARQUET;
        }
        if (start.startsWith("$FL2") || start.startsWith("$FL3")) {
            return SPSS;
        }
        if (start.startsWith("HEADER RECORD*******LIB")) {
            return SAS_TRANSPORT;
        }
        return start.startsWith(SAS_MAGIC) ? SAS : TEXT;
    }

    /** The {@code file} settings that are set, but mean nothing for this format. */
    List<String> idleSettings(CohortRules.FileOptions options) {
        List<String> idle = new ArrayList<>();
        if (this != ZIP && options.sheet() != null) {
            idle.add("file.sheet");
        }
        if (this != TEXT && options.separator() != CohortRules.Separator.AUTO) {
            idle.add("file.separator");
        }
        if ((this == ZIP || this == PARQUET) && options.encoding() != null) {
            idle.add("file.encoding");
        }
        return idle;
    }
}
