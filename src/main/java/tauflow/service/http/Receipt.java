package tauflow.service.http;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Flow;

/**
 * The reply to a change. Only an upload's has the last three.
 *
 * @param version null for a deletion
 * @param created false where the upload changed nothing
 */
@Internal
public record Receipt(
        String name,
        @Nullable Integer version,
        String state,
        @Nullable Boolean created,
        @Nullable Flow cohort,
        @Nullable List<String> warnings) {}
