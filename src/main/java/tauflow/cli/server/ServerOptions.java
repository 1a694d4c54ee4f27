package tauflow.cli.server;

import picocli.CommandLine.Option;
import tauflow.service.http.ApiClient;

/** Which running {@code serve} a client command talks to. */
final class ServerOptions {
    @Option(
            names = "--url",
            paramLabel = "URL",
            defaultValue = "${env:TAUFLOW_URL:-http://127.0.0.1:8080}",
            description = "The server (default: ${DEFAULT-VALUE}). Its token, if any, is taken from TAUFLOW_TOKEN.")
    private String url = "";

    ApiClient client() {
        return new ApiClient(ApiClient.address("--url", url), Tokens.named("TAUFLOW_TOKEN"))
                .from(System.getenv().getOrDefault("TAUFLOW_SENDER", System.getProperty("user.name", "")));
    }
}
