package tauflow.cli.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import tauflow.analysis.Analysis;
import tauflow.analysis.AnalysisFile;
import tauflow.cli.output.Outcomes;
import tauflow.cohort.Text;
import tauflow.messaging.Sender;
import tauflow.results.AnalysisSummary;
import tauflow.results.Json;
import tauflow.results.State;
import tauflow.results.SummaryJson;
import tauflow.service.Services;
import tauflow.service.http.ApiClient;
import tauflow.service.http.DatasetClient;
import tauflow.service.http.DatasetView;
import tauflow.service.http.UploadFlags;
import tauflow.summary.Estimate;
import tauflow.synthetic.SyntheticRegistry;

/** Plays a synthetic registry into a dataset's topics, half a year at a time. The server does the rest, as it would for a real one. */
final class LiveDemo {
    private static final String NAME = "registry";
    private static final int PEOPLE = 3000;
    private static final int MONTHS_A_STEP = 6;

    /** By then enough people are due at every wave, so that each version answers the same question. */
    private static final LocalDate FIRST_CUT = SyntheticRegistry.OPENED.plusMonths(42);

    private static final LocalDate LAST_CUT = SyntheticRegistry.OPENED.plusYears(SyntheticRegistry.YEARS);
    private static final Duration SHORTEST_STEP = Duration.ofSeconds(3);
    private static final Duration POLL = Duration.ofMillis(300);
    private static final String CUT = "known_until";
    private static final String DATASET = """
            dataset: registry
            id: patient
            tables:
              people: {key: patient, topic: clinic.people}
              visits: {key: visit, topic: clinic.visits}
              deaths: {key: patient, topic: clinic.deaths}
            """;

    private final Analysis analysis;
    private final List<SyntheticRegistry.Change> changes = SyntheticRegistry.changes(PEOPLE, 1);

    LiveDemo(List<String> overrides) {
        analysis = AnalysisFile.parse(
                SyntheticRegistry.SETTINGS,
                Stream.concat(
                                Stream.of(
                                        "dataset=" + NAME,
                                        "waves.as_of=" + CUT,
                                        "sampling={chains: 2, burn_in: 200, draws: 400, thin: 2, pseudo_people: 2048}"),
                                overrides.stream())
                        .toList());
    }

    void play(Services services) {
        ApiClient client = new ApiClient(URI.create(services.url()), Optional.empty()).from("the demo");
        new DatasetClient(client).define(NAME, DATASET).orThrow();
        System.err.printf(
                Locale.ROOT,
                "A synthetic registry of %,d people fills over %d years. The true effect of treatment on egfr is %.1f.%nThe dashboard is at %s/%n",
                PEOPLE,
                SyntheticRegistry.YEARS,
                SyntheticRegistry.trueEffect(),
                services.url());
        LocalDate from = SyntheticRegistry.OPENED.minusDays(1);
        for (LocalDate cut = FIRST_CUT; !cut.isAfter(LAST_CUT); cut = cut.plusMonths(MONTHS_A_STEP)) {
            Instant next = Instant.now().plus(SHORTEST_STEP);
            send(services.bean(Sender.class), from, cut);
            if (cut.equals(FIRST_CUT)) {
                client.submit(analysis.name(), analysis.toUnsettledJson(), List.of(), new UploadFlags(false, false))
                        .orThrow();
            }
            AnalysisSummary summary = await(client);
            Estimate tau = requireNonNull(summary.tau()).estimate();
            System.out.printf(
                    Locale.ROOT,
                    "%s: version %d, %s, τ = %.2f (%.2f to %.2f)%n",
                    cut,
                    summary.version(),
                    Text.people(requireNonNull(summary.cohort()).people()),
                    tau.mean(),
                    tau.lower(),
                    tau.upper());

            from = cut;
            LockSupport.parkNanos(Duration.between(Instant.now(), next).toNanos());
        }
    }

    /** Each person's row says until when their records are complete. That moves on last, so no version misses a visit that is on its way. */
    private void send(Sender sender, LocalDate after, LocalDate cut) {
        Map<Boolean, List<SyntheticRegistry.Change>> byPerson = changes.stream()
                .filter(change -> !change.day().isAfter(cut))
                .collect(Collectors.partitioningBy(change -> change.table().equals("people")));
        List<SyntheticRegistry.Change> people = requireNonNull(byPerson.get(true));
        send(sender, people.stream().filter(person -> person.day().isAfter(after)), Map.of(CUT, after.toString()));
        send(
                sender,
                requireNonNull(byPerson.get(false)).stream()
                        .filter(change -> change.day().isAfter(after)),
                Map.of());
        send(sender, people.stream(), Map.of(CUT, cut.toString()));
    }

    private static void send(Sender sender, Stream<SyntheticRegistry.Change> changes, Map<String, String> more) {
        Flux.fromStream(changes)
                .flatMap(
                        change -> {
                            ObjectNode row = change.row() == null ? null : (ObjectNode) Json.tree(change.row());
                            Optional.ofNullable(row).ifPresent(columns -> more.forEach(columns::put));
                            return sender.sendOutside(
                                    "clinic." + change.table(),
                                    Json.tree(change.key()).toString(),
                                    row == null ? null : row.toString().getBytes(UTF_8));
                        },
                        Integer.MAX_VALUE)
                .blockLast();
    }

    /** The version that holds all that was sent, once it has ended. */
    private AnalysisSummary await(ApiClient client) {
        while (true) {
            DatasetView view =
                    SummaryJson.bind(new DatasetClient(client).show(NAME).orThrow(), DatasetView.class);
            DatasetView.Follower own = view.analyses().stream()
                    .filter(follower -> follower.name().equals(analysis.name()))
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException(analysis.name() + " was deleted"));
            if (own.position() == view.position()
                    && view.tables().values().stream().allMatch(table -> Objects.equals(table.lag(), 0L))) {
                AnalysisSummary summary = SummaryJson.read(
                        client.version(own.name(), own.version()).orThrow());
                if (summary.state() != State.RUNNING) {
                    Outcomes.requireComplete(summary);
                    return summary;
                }
            }
            LockSupport.parkNanos(POLL.toNanos());
        }
    }
}
