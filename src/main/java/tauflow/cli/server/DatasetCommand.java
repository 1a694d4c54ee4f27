package tauflow.cli.server;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tauflow.api.Internal;
import tauflow.cohort.Text;
import tauflow.dataset.DatasetDefinition;
import tauflow.messaging.broker.StateFolder;
import tauflow.results.SummaryJson;
import tauflow.service.http.ApiClient;
import tauflow.service.http.DatasetClient;
import tauflow.service.http.DatasetReceipt;
import tauflow.service.http.DatasetView;
import tauflow.service.http.UploadFlags;

/** The commands for a server's shared datasets. */
@Internal
@Command(
        name = "dataset",
        description = "Defines, fills and shows the datasets that a server's analyses share.",
        subcommands = {
            DatasetCommand.Create.class,
            DatasetCommand.Put.class,
            DatasetCommand.Show.class,
            DatasetCommand.Replay.class,
            DatasetCommand.Delete.class
        })
public final class DatasetCommand {
    private DatasetCommand() {}

    /** The server, and how to print its reply. */
    static final class Asking {
        @Mixin
        private final ServerOptions server = new ServerOptions();

        @Option(names = "--json", description = "Prints the server's reply.")
        private boolean json;

        void ask(Function<DatasetClient, ApiClient.Reply> request, Function<ObjectNode, String> inWords) {
            ObjectNode reply = request.apply(new DatasetClient(server.client())).orThrow();
            System.out.println(json ? reply.toPrettyString() : inWords.apply(reply));
        }

        void change(Function<DatasetClient, ApiClient.Reply> request) {
            ask(request, reply -> ReceiptText.of(SummaryJson.bind(reply, DatasetReceipt.class)));
        }
    }

    /** A table of a dataset. */
    static final class Target {
        @Parameters(index = "0", paramLabel = "NAME", description = "The dataset's name.")
        private String name = "";

        @Parameters(index = "1", paramLabel = "TABLE", description = "The table's name.")
        private String table = "";
    }

    @Command(name = "create", description = "Defines a dataset, and makes any topic that it lacks.")
    static final class Create implements Runnable {
        @Parameters(index = "0", paramLabel = "FILE", description = "The dataset file.")
        private Path file = Path.of("");

        @Mixin
        private final Asking asking = new Asking();

        @Override
        public void run() {
            String text = TextFiles.read(file, "The dataset file");
            asking.change(client -> client.define(DatasetDefinition.parse(text).name(), text));
        }
    }

    @Command(name = "put", description = "Adds or replaces a table's rows, by key.")
    static final class Put implements Runnable {
        @Mixin
        private final Target target = new Target();

        @Parameters(index = "2", paramLabel = "FILE", description = "The rows, in any format; - is standard input.")
        private Path file = Path.of("");

        @Option(names = "--replace", description = "Also removes the rows that the file lacks.")
        private boolean replace;

        @Option(names = "--dry-run", description = "Says what the file would change, and stores nothing.")
        private boolean dryRun;

        @Option(
                names = "--allow-blanks",
                description = "Lets a column that the file lacks, or leaves blank, erase the stored values.")
        private boolean allowBlanks;

        @Mixin
        private final Asking asking = new Asking();

        @Override
        public void run() {
            if (!file.toString().equals("-")) {
                send(ApiClient.DataFile.of(file));
                return;
            }
            try (StateFolder scratch = StateFolder.temporary()) {
                Path copy = scratch.path().resolve("rows");
                Files.copy(System.in, copy);
                send(new ApiClient.DataFile(copy, "standard input"));
            } catch (IOException failure) {
                throw new UncheckedIOException(
                        "cannot keep standard input for the upload: " + failure.getMessage(), failure);
            }
        }

        private void send(ApiClient.DataFile data) {
            asking.change(client ->
                    client.put(target.name, target.table, data, new UploadFlags(dryRun, allowBlanks, replace)));
        }
    }

    @Command(name = "show", description = "Shows a dataset's tables, changes and analyses, or lists the datasets.")
    static final class Show implements Runnable {
        @Parameters(index = "0", arity = "0..1", paramLabel = "NAME", description = "The dataset's name.")
        private @Nullable String name;

        @Mixin
        private final Asking asking = new Asking();

        @Override
        public void run() {
            String chosen = name;
            if (chosen == null) {
                asking.ask(
                        DatasetClient::list,
                        reply -> reply.path("datasets")
                                .valueStream()
                                .map(one -> Text.safe(one.asText()))
                                .collect(Collectors.joining(System.lineSeparator())));
            } else {
                asking.ask(
                        client -> client.show(chosen),
                        reply -> ReceiptText.of(SummaryJson.bind(reply, DatasetView.class)));
            }
        }
    }

    @Command(name = "replay", description = "Empties a table, and reads its topic again from the beginning.")
    static final class Replay implements Runnable {
        @Mixin
        private final Target target = new Target();

        @Mixin
        private final Asking asking = new Asking();

        @Override
        public void run() {
            asking.change(client -> client.replay(target.name, target.table));
        }
    }

    @Command(name = "delete", description = "Removes a dataset that no analysis uses.")
    static final class Delete implements Runnable {
        @Parameters(index = "0", paramLabel = "NAME", description = "The dataset's name.")
        private String name = "";

        @Mixin
        private final Asking asking = new Asking();

        @Override
        public void run() {
            asking.change(client -> client.delete(name));
        }
    }
}
