package tauflow.service.http;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;

/**
 * The reply to a change to a shared dataset.
 *
 * @param state {@code stored}, {@code unchanged}, {@code dry_run} or {@code deleted}
 * @param analyses those that follow it, as they stand after the change
 * @param erasure only after {@code forget} and {@code delete}
 */
@Internal
public record DatasetReceipt(
        String dataset,
        @Nullable Integer position,
        String state,
        String message,
        @Nullable Rows changes,
        List<String> warnings,
        List<DatasetView.Follower> analyses,
        Receipt.@Nullable Erasure erasure) {
    public record Rows(int rowsAdded, int rowsChanged, int rowsRemoved) {}
}
