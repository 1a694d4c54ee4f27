package tauflow.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tauflow.cohort.Text;
import tauflow.input.table.Request;
import tauflow.input.table.Zip;

/** Finds the one table in a zip archive that is no workbook. */
final class Archive {
    private static final Pattern HIDDEN = Pattern.compile("(?s)(.*/)?(__MACOSX/|\\.|~\\$).*");
    private static final Pattern TABLE =
            Pattern.compile("(?is).*\\.(csv|tsv|tab|dta|z?sav|sas7bdat|xpt|parquet|xls[xm])(\\.gz)?");
    private static final Pattern TEXT =
            Pattern.compile("(?is)(?!.*(read.?me|licen[cs]e|codebook)).*\\.(txt|dat)(\\.gz)?");

    private Archive() {}

    static List<String> files(Zip zip) {
        return zip.names().stream()
                .filter(name -> !HIDDEN.matcher(name).matches())
                .toList();
    }

    static String table(Zip zip, Request request) {
        List<String> files = files(zip);
        if (files.contains("content.xml") || files.contains("xl/workbook.bin")) {
            throw request.fault("it is an OpenDocument or binary Excel file. Save it as .xlsx or CSV.");
        }
        List<String> tables = Stream.of(TABLE, TEXT)
                .map(kind -> files.stream().filter(kind.asMatchPredicate()).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(files);
        if (tables.isEmpty()) {
            throw request.fault("it is a zip archive with no files in it.");
        }
        if (tables.size() > 1) {
            throw request.fault("it is a zip archive that holds " + tables.size() + " files that could be the table: "
                    + Text.list(tables.stream().map(Text::quote).toList(), "and")
                    + ". Unpack it, and give the one with the cohort.");
        }
        return tables.get(0);
    }
}
