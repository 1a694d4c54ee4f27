package tauflow.service.http;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tauflow.analysis.Analysis;
import tauflow.cohort.Table;
import tauflow.cohort.Text;
import tauflow.cohort.merge.UpdateChecks;
import tauflow.input.Tables;
import tauflow.input.table.Request;
import tauflow.service.ingest.Origin;

/** Reads an upload's files, and remembers what to tell its sender about the columns that were not read. */
final class UploadedFile {
    private static final int MOST_LISTED = 100;

    private final List<ApiClient.DataFile> data;
    private volatile List<String> ignored = List.of();
    private volatile List<String> warnings = List.of();

    UploadedFile(List<ApiClient.DataFile> data) {
        this.data = data;
    }

    List<Table> read(Analysis analysis) {
        List<Table> tables = new ArrayList<>();
        Set<String> unread = new LinkedHashSet<>();
        for (ApiClient.DataFile file : data) {
            Request request = new Request(file.name(), analysis.rules());
            tables.add(Tables.read(file.path(), request));
            unread.addAll(request.ignored());
        }

        ignored = List.copyOf(unread);
        warnings = UpdateChecks.misspelt(tables, ignored, analysis.rules());
        return tables;
    }

    Origin origin(String sender) {
        return new Origin(Text.list(data.stream().map(ApiClient.DataFile::name).toList(), "and"), sender);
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
