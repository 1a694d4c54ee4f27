package tauflow.service.http;

import java.util.Optional;

/** Takes changes to analyses: here, or by passing them on. Each call may block. */
interface AnalysisChanges {
    ApiClient.Reply submit(String name, String analysis, ApiClient.DataFile data, Optional<String> authorization);

    ApiClient.Reply addRows(String name, ApiClient.DataFile data, Optional<String> authorization);

    ApiClient.Reply cancel(String name, Optional<String> authorization);

    ApiClient.Reply delete(String name, Optional<String> authorization);
}
