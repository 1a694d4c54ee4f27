package tauflow.cli.server;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
import tauflow.error.UsageException;
import tauflow.results.SummaryJson;
import tauflow.service.http.ApiClient;
import tauflow.service.http.DatasetReceipt;
import tauflow.service.http.ForgetRequest;
import tauflow.service.http.Receipt;
import tauflow.service.http.UploadFlags;

/** The commands that talk to a running {@code serve}. */
@Internal
public final class ClientCommands {
    private ClientCommands() {}

    /** What the commands that change the rows share. */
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
            if (reply.has("dataset")) {
                tellOfDataset(name, client, reply);
                return;
            }
            Receipt receipt = SummaryJson.bind(reply, Receipt.class);
            List<String> warnings = requireNonNull(receipt.warnings());
            if (waits()) {
                System.err.println(ReceiptText.of(receipt, warnings));
                new Watcher(client, name).deliver(OptionalInt.of(requireNonNull(receipt.version())), output);
            } else if (output.json()) {
                System.out.println(reply.toPrettyString());
            } else {
                // A receipt that reports an erasure is kept, and needs no table.
                Optional.ofNullable(receipt.cohort())
                        .filter(cohort -> receipt.erasure() == null)
                        .ifPresent(cohort -> System.out.println(FlowText.render(cohort)));
                System.out.println(ReceiptText.of(receipt, warnings));
                if (!receipt.state().equals(Receipt.DRY_RUN)) {
                    System.out.println("For its result, run: tauflow watch " + name);
                }
            }
        }

        /** After {@code undo} or {@code forget} on a shared dataset. */
        private void tellOfDataset(String name, ApiClient client, ObjectNode reply) {
            DatasetReceipt receipt = SummaryJson.bind(reply, DatasetReceipt.class);
            if (waits()
                    && receipt.analyses().stream()
                            .anyMatch(follower -> follower.name().equals(name))) {
                System.err.println(ReceiptText.of(receipt));
                new Watcher(client, name).deliver(OptionalInt.empty(), output);
            } else {
                System.out.println(output.json() ? reply.toPrettyString() : ReceiptText.of(receipt));
                System.err.print(
                        waits()
                                ? name
                                        + " is a dataset, and has no result to wait for. Use tauflow watch with an analysis's name.\n"
                                : "");
            }
        }

        private boolean waits() {
            return wait || output.writesFiles();
        }
    }

    /** What the commands that send a file share. */
    static final class FileOptions {
        @Mixin
        private final UploadOptions upload = new UploadOptions();

        @Option(names = "--dry-run", description = "Says what the file would change, and stores nothing.")
        private boolean dryRun;

        void send(String name, boolean allowBlanks, BiFunction<ApiClient, UploadFlags, ApiClient.Reply> request) {
            if (dryRun && upload.waits()) {
                throw new UsageException("--dry-run makes no version, so it cannot go with --wait or --out");
            }
            upload.send(name, client -> request.apply(client, new UploadFlags(dryRun, allowBlanks)));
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
        private final FileOptions upload = new FileOptions();

        @Option(
                names = "--sensitivity-analysis",
                description = "Adds the sensitivity table, curves and tipping points.")
        private boolean sensitivityAnalysis;

        @Override
        public void run() {
            Analysis analysis = sensitivityAnalysis ? source.analysis("sensitivity_analysis=true") : source.analysis();
            List<ApiClient.DataFile> data =
                    analysis.dataset().isPresent() && analysis.dataFiles().isEmpty()
                            ? List.of()
                            : source.dataFiles(analysis).stream()
                                    .map(ApiClient.DataFile::of)
                                    .toList();
            upload.send(
                    analysis.name(),
                    false,
                    (client, flags) -> client.submit(analysis.name(), analysis.toUnsettledJson(), data, flags));
        }
    }

    @Command(
            name = "add-wave",
            description = "Sends a new wave, new people or corrected rows. Only changed models are refitted.")
    public static final class AddWave implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The analysis's name.")
        private String name = "";

        @Parameters(
                index = "1..*",
                arity = "1..*",
                paramLabel = "FILE",
                description = "The rows, laid out as the analysis's data are, in one file or several.")
        private List<Path> files = new ArrayList<>();

        @Mixin
        private final FileOptions upload = new FileOptions();

        @Option(
                names = "--allow-blanks",
                description = "Lets a column that is blank in every row erase the stored values.")
        private boolean allowBlanks;

        @Override
        public void run() {
            upload.send(
                    name,
                    allowBlanks,
                    (client, flags) -> client.addRows(
                            name, files.stream().map(ApiClient.DataFile::of).toList(), flags));
        }
    }

    @Command(name = "undo", description = "Takes back the last upload to an analysis or a dataset.")
    public static final class Undo implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The analysis's name.")
        private String name = "";

        @Mixin
        private final UploadOptions upload = new UploadOptions();

        @Override
        public void run() {
            upload.send(name, client -> client.undo(name, OptionalInt.empty()));
        }
    }

    @Command(
            name = "forget",
            description = "Erases people from an analysis or a dataset for good, and prints a receipt.")
    public static final class Forget implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The analysis's name.")
        private String name = "";

        @Parameters(
                index = "1..*",
                paramLabel = "ID",
                description = "Their ids. Write an id of several columns with slashes, as in 3/1042.")
        private List<String> ids = new ArrayList<>();

        @Option(
                names = "--file",
                paramLabel = "FILE",
                description = "More ids, one a line. Other users of a machine can read a command line.")
        private @Nullable Path file;

        @Option(names = "--allow-absent", description = "Accepts ids that are not in the data now.")
        private boolean allowAbsent;

        @Mixin
        private final UploadOptions upload = new UploadOptions();

        @Override
        public void run() {
            List<String> all = Stream.concat(
                            ids.stream(),
                            Stream.ofNullable(file)
                                    .flatMap(path ->
                                            TextFiles.read(path, "--file").lines()))
                    .map(Text::clean)
                    .filter(id -> !id.isEmpty())
                    .toList();
            if (all.isEmpty()) {
                throw new UsageException("forget needs at least one id, after the name or in --file");
            }
            upload.send(name, client -> client.forget(name, new ForgetRequest(all, allowAbsent)));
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
            System.out.println(json ? reply.toPrettyString() : ReceiptText.of(receipt, List.of()));
        }
    }

    @Command(name = "cancel", description = "Stops an analysis's unfinished versions, and keeps their rows.")
    public static final class Cancel implements Runnable {
        @Mixin
        private final Change change = new Change();

        @Override
        public void run() {
            change.make(ApiClient::cancel);
        }
    }

    @Command(name = "pin", description = "Keeps a version's draws on a shared dataset, however many versions follow.")
    public static final class Pin implements Runnable {
        @Mixin
        private final Change change = new Change();

        @Parameters(index = "1", paramLabel = "VERSION", description = "Its number.")
        private int version;

        @Option(names = "--remove", description = "Unpins the version.")
        private boolean remove;

        @Override
        public void run() {
            change.make((client, name) -> client.pin(name, version, !remove));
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
