package tauflow.cli.server;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.analysis.Analysis;
import tauflow.api.Internal;
import tauflow.cli.options.AnalysisArguments;
import tauflow.cli.output.FlowText;
import tauflow.cli.output.OutputOptions;
import tauflow.cohort.Text;
import tauflow.results.SummaryJson;
import tauflow.service.http.ApiClient;
import tauflow.service.http.Receipt;

/** The commands that talk to a running {@code serve}. */
@Internal
public final class ClientCommands {
    private ClientCommands() {}

    /** What {@code submit} and {@code add-wave} share. */
    static final class UploadOptions {
        @Mixin
        private final ServerOptions server = new ServerOptions();

        @Mixin
        private final OutputOptions output = new OutputOptions();

        @Option(
                names = "--wait",
                description = "Stays until the version is complete, and prints its result. --out implies it.")
        private boolean wait;

        void send(String name, Function<ApiClient, ApiClient.Reply> upload) {
            output.check();
            ApiClient client = server.client();
            ObjectNode reply = upload.apply(client).orThrow();
            Receipt receipt = SummaryJson.bind(reply, Receipt.class);
            int version = requireNonNull(receipt.version());
            String news = requireNonNull(receipt.created())
                    ? name + " version " + version + " is accepted."
                    : "That changes nothing: " + name + " stays at version " + version + ".";
            if (wait || output.writesFiles()) {
                System.err.println(news);
                new Watcher(client, name).deliver(OptionalInt.of(version), output);
            } else if (output.json()) {
                System.out.println(reply.toPrettyString());
            } else {
                System.out.println(FlowText.render(requireNonNull(receipt.cohort())));
                requireNonNull(receipt.warnings())
                        .forEach(warning -> System.out.println("Warning: " + Text.safe(warning)));
                System.out.println(news + " For its result, run: tauflow watch " + name);
            }
        }
    }

    /** An analysis on a server. */
    static final class Target {
        @Parameters(index = "0", paramLabel = "NAME", description = "The analysis's name.")
        private String name = "";

        @Mixin
        private final ServerOptions server = new ServerOptions();
    }

    @Command(name = "submit", description = "Sends an analysis and its data to a server, as a new analysis or version.")
    public static final class Submit implements Runnable {
        @Mixin
        private final AnalysisArguments source = new AnalysisArguments();

        @Mixin
        private final UploadOptions upload = new UploadOptions();

        @Option(
                names = "--sensitivity-analysis",
                description = "Adds the sensitivity table, curves and tipping points.")
        private boolean sensitivityAnalysis;

        @Override
        public void run() {
            Analysis analysis = sensitivityAnalysis ? source.analysis("sensitivity_analysis=true") : source.analysis();
            ApiClient.DataFile data = ApiClient.DataFile.of(source.dataFile(analysis));
            upload.send(analysis.name(), client -> client.submit(analysis.name(), analysis.toUnsettledJson(), data));
        }
    }

    @Command(
            name = "add-wave",
            description = "Sends a new wave, new people or corrected rows. Only changed models are refitted.")
    public static final class AddWave implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The analysis's name.")
        private String name = "";

        @Parameters(index = "1", paramLabel = "FILE", description = "The rows, laid out as the analysis's data are.")
        private Path file = Path.of("");

        @Mixin
        private final UploadOptions upload = new UploadOptions();

        @Override
        public void run() {
            upload.send(name, client -> client.addRows(name, ApiClient.DataFile.of(file)));
        }
    }

    @Command(name = "watch", description = "Follows an analysis's latest version to its end, and prints the result.")
    public static final class Watch implements Runnable {
        @Mixin
        private final Target target = new Target();

        @Mixin
        private final OutputOptions output = new OutputOptions();

        @Override
        public void run() {
            output.check();
            new Watcher(target.server.client(), target.name).deliver(OptionalInt.empty(), output);
        }
    }

    /** A change to an analysis that takes only its name. */
    static final class Change {
        @Mixin
        private final Target target = new Target();

        @Option(names = "--json", description = "Prints the server's reply.")
        private boolean json;

        void make(BiFunction<ApiClient, String, ApiClient.Reply> request) {
            ObjectNode reply =
                    request.apply(target.server.client(), target.name).orThrow();
            Receipt receipt = SummaryJson.bind(reply, Receipt.class);
            String version = receipt.version() == null ? "" : " version " + receipt.version();
            System.out.println(
                    json ? reply.toPrettyString() : target.name + version + " is " + Text.safe(receipt.state()) + ".");
        }
    }

    @Command(name = "cancel", description = "Stops an analysis's unfinished version. Finished ones stay.")
    public static final class Cancel implements Runnable {
        @Mixin
        private final Change change = new Change();

        @Override
        public void run() {
            change.make(ApiClient::cancel);
        }
    }

    @Command(name = "delete", description = "Removes an analysis with all its versions and data.")
    public static final class Delete implements Runnable {
        @Mixin
        private final Change change = new Change();

        @Override
        public void run() {
            change.make(ApiClient::delete);
        }
    }
}
