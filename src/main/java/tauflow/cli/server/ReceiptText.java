package tauflow.cli.server;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.cohort.Text;
import tauflow.service.http.DatasetReceipt;
import tauflow.service.http.DatasetView;
import tauflow.service.http.Receipt;

/** A server's receipt, for a terminal. */
final class ReceiptText {
    private ReceiptText() {}

    static String of(Receipt receipt, List<String> warnings) {
        List<String> lines = new ArrayList<>();
        warnings.forEach(warning -> lines.add("Warning: " + warning));
        Optional.ofNullable(receipt.ignoredColumns())
                .filter(columns -> !columns.isEmpty())
                .ifPresent(columns -> lines.add("Ignored columns: " + String.join(", ", columns) + "."));
        Optional.ofNullable(receipt.changes()).ifPresent(counts -> lines.add("Changes: " + counts.inWords() + "."));
        lines.add(requireNonNullElse(receipt.message(), receipt.name() + " is " + receipt.state() + "."));
        return withErasure(lines, receipt.erasure());
    }

    static String of(DatasetReceipt receipt) {
        List<String> lines = new ArrayList<>();
        receipt.warnings().forEach(warning -> lines.add("Warning: " + warning));
        Optional.ofNullable(receipt.changes())
                .filter(rows -> !rows.equals(new DatasetReceipt.Rows(0, 0, 0)))
                .ifPresent(rows ->
                        lines.add("Changes: " + rows(rows.rowsAdded(), rows.rowsChanged(), rows.rowsRemoved()) + "."));
        lines.add(receipt.message());
        receipt.analyses()
                .forEach(follower -> lines.add(standing(follower, requireNonNullElse(receipt.position(), 0))));
        return withErasure(lines, receipt.erasure());
    }

    static String of(DatasetView view) {
        List<String> lines =
                new ArrayList<>(List.of("The dataset " + view.name() + " is at position " + view.position() + "."));
        Optional.ofNullable(view.waiting()).ifPresent(reason -> lines.add("No version is made now. " + reason));
        lines.addAll(List.of("", "Tables:"));
        view.tables().forEach((name, table) -> {
            lines.add("  " + name + ": " + Text.count(table.rows(), "row", "rows")
                    + (table.topic() == null
                            ? ", uploaded"
                            : " from " + table.topic() + "; set aside " + table.setAside() + ", lag "
                                    + Objects.toString(table.lag(), "unknown")));
            table.warnings().forEach(warning -> lines.add("    Warning: " + warning));
            table.lastSetAside()
                    .forEach(record -> lines.add("    Set aside at partition " + record.partition() + ", offset "
                            + record.offset() + ": " + record.reason()));
        });
        lines.addAll(List.of("", "Last changes:"));
        view.changes()
                .forEach(change -> lines.add("  " + change.position() + ". " + change.at() + " "
                        + (change.action() + " " + change.file()).strip()
                        + (change.sender().isEmpty() ? "" : " by " + change.sender()) + ": "
                        + rows(change.rowsAdded(), change.rowsChanged(), change.rowsRemoved())));
        lines.addAll(List.of("", view.analyses().isEmpty() ? "No analysis follows it." : "Analyses:"));
        view.analyses().forEach(follower -> lines.add("  " + standing(follower, view.position())));
        return withErasure(lines, null);
    }

    private static String rows(int added, int changed, int removed) {
        return String.format(
                Locale.ROOT,
                "%s added, %,d changed and %,d removed",
                Text.count(added, "row", "rows"),
                changed,
                removed);
    }

    private static String standing(DatasetView.Follower follower, int position) {
        return follower.name() + " version " + follower.version() + " is " + follower.state() + "."
                + (follower.position() < position ? " It has yet to take in the last changes." : "")
                + (follower.note() == null ? "" : " " + follower.note());
    }

    private static String withErasure(List<String> lines, Receipt.@Nullable Erasure erasure) {
        if (erasure != null) {
            lines.add("Removed: " + erasure.removed() + ".");
            lines.add((erasure.offDiskBy() == null ? "" : "Off Kafka's disks by " + erasure.offDiskBy() + ". ")
                    + erasure.conditions());
            lines.add("Not removed:");
            erasure.notReached().forEach(place -> lines.add("  - " + place));
        }
        return lines.stream()
                .flatMap(line -> line.isEmpty() ? Stream.of("") : line.lines())
                .map(Text::safe)
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
