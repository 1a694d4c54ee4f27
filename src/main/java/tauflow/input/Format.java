package tauflow.input;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tauflow.cohort.CohortRules;

/** The kinds of data file, told by their first bytes. */
enum Format {
    TEXT,
    WORKBOOK,
    STATA,
    SPSS,
    SAS;

    static final int SIGNATURE_BYTES = 64;

    private static final String SAS_MAGIC = "\0".repeat(12) + "\u00c2\u00ea\u0081";

    /** Formats that are recognised only to say what to do instead. */
    private static final Map<String, String> OTHERS = Map.of(
            "\u00d0\u00cf\u0011\u00e0",
            "an old or password-protected Excel workbook. Save it as .xlsx, without a password",
            SAS_MAGIC + "c",
            "a SAS catalog of formats. Give the .sas7bdat file",
            "HEADER RECORD*******",
            "a SAS transport file. Save it as .sas7bdat or CSV",
            "PAR1\u0015",
            "a Parquet file. Save it as CSV",
            "X\n\0\0",
            "an R data file. Save it with write.csv()",
            "RDX3\n",
            "an R data file. Save it with write.csv()",
            "RDX2\n",
            "an R data file. Save it with write.csv()",
            "BZh91AY",
            "compressed with bzip2. Unpack it, or use gzip",
            "\u00fd7zXZ",
            "compressed with xz. Unpack it, or use gzip",
            "%PDF-",
            "a PDF document, not a data file");

    static Format of(byte[] signature, Request request) {
        String start = new String(signature, StandardCharsets.ISO_8859_1);
        OTHERS.forEach((magic, advice) -> {
            if (start.startsWith(magic)) {
                throw request.fault("it is " + advice + ".");
            }
        });
        if (start.isEmpty()) {
            throw request.fault("it is empty.");
        }
        if (start.startsWith("\u001f\u008b")) {
            throw request.fault("it is compressed twice. Unpack it once.");
        }
        if (start.startsWith("PK\u0003\u0004")) {
            return WORKBOOK;
        }
        if (start.startsWith("<stata_dta>") || start.matches("(?s)[\\x66-\\x74][\\x01\\x02]\\x01.*")) {
            return STATA;
        }
        if (start.startsWith("$FL2") || start.startsWith("$FL3")) {
            return SPSS;
        }
        return start.startsWith(SAS_MAGIC) ? SAS : TEXT;
    }

    /** The {@code file} settings that are set, but mean nothing for this format. */
    List<String> idleSettings(CohortRules.FileOptions options) {
        List<String> idle = new ArrayList<>();
        if (this != WORKBOOK && options.sheet() != null) {
            idle.add("file.sheet");
        }
        if (this != TEXT && options.separator() != CohortRules.Separator.AUTO) {
            idle.add("file.separator");
        }
        if (this == WORKBOOK && options.encoding() != null) {
            idle.add("file.encoding");
        }
        return idle;
    }
}
