package tauflow.cli.server;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import tauflow.cohort.Text;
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
        Receipt.Erasure erasure = receipt.erasure();
        if (erasure != null) {
            lines.add("Removed: " + erasure.removed() + ".");
            lines.add((erasure.offDiskBy() == null ? "" : "Off Kafka's disks by " + erasure.offDiskBy() + ". ")
                    + erasure.conditions());
            lines.add("Not removed:");
            erasure.notReached().forEach(place -> lines.add("  - " + place));
        }
        return lines.stream()
                .flatMap(String::lines)
                .map(Text::safe)
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
