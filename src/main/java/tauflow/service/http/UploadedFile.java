package tauflow.service.http;

import java.util.List;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.merge.UpdateChecks;
import tauflow.input.Tables;
import tauflow.input.table.Request;

/** Reads an upload, and remembers what to tell its sender about the columns that were not read. */
final class UploadedFile {
    private static final int MOST_LISTED = 100;

    private final ApiClient.DataFile data;
    private volatile List<String> ignored = List.of();
    private volatile List<String> warnings = List.of();

    UploadedFile(ApiClient.DataFile data) {
        this.data = data;
    }

    Table read(Analysis analysis) {
        Request request = new Request(data.name(), analysis.rules());
        Table table = Tables.read(data.path(), request);
        ignored = request.ignored();
        warnings = UpdateChecks.misspelt(table, ignored, analysis.rules());
        return table;
    }

    /** The first of them, and then a count of the rest. */
    List<String> ignored() {
        Stream<String> rest = ignored.size() > MOST_LISTED
                ? Stream.of(Text.count(ignored.size() - MOST_LISTED, "more", "more"))
                : Stream.empty();
        return Stream.concat(ignored.stream().limit(MOST_LISTED).map(Text::brief), rest)
                .toList();
    }

    List<String> warnings() {
        return warnings;
    }
}
