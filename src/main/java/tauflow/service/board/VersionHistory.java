package tauflow.service.board;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.results.AnalysisSummary;
import tauflow.results.Changes;
import tauflow.results.Findings;
import tauflow.results.Json;
import tauflow.results.Provenance;
import tauflow.results.State;

/** Says what each version changed since the last complete one. It reads only the registry's memory. */
@Internal
@Singleton
public final class VersionHistory {
    /** The settings that say what τ is the effect of. */
    private static final List<String> QUESTION =
            List.of("/columns/exposure", "/columns/outcome", "/columns/weight", "/codes", "/regimes", "/estimand");

    private final Registry registry;

    VersionHistory(Registry registry) {
        this.registry = registry;
    }

    public VersionBrief brief(Version version) {
        AnalysisSummary headline = version.headline();
        return new VersionBrief(
                headline.name(),
                headline.version(),
                headline.status(),
                version.queued(),
                version.submission().getAt().toString(),
                headline.estimand(),
                headline.tau(),
                changes(version, headline));
    }

    /** A summary with its account of changes, and a warning if it holds the rows of a cancelled version. */
    public AnalysisSummary annotate(Version version, AnalysisSummary summary) {
        Provenance provenance = summary.provenance();
        return summary.with(
                Stream.concat(summary.warnings().stream(), cancelledRows(version).stream())
                        .toList(),
                provenance == null ? null : provenance.with(changes(version, summary)));
    }

    public Optional<String> cancelledRows(Version version) {
        int cancelled = version.inputs().cancelledIn();
        return Optional.of("This version includes the rows that were sent for version " + cancelled
                        + ", which was cancelled: cancel keeps rows. If they were a mistake, tauflow undo takes back the last upload"
                        + (version.shared() ? "." : ", and tauflow submit replaces all the data."))
                .filter(warning -> cancelled
                        > base(version).map(base -> base.id().version()).orElse(0));
    }

    /** Whether two versions' τ are of the same question, and so may be compared. */
    public static boolean sameQuestion(Version one, Version other) {
        String first = one.submission().getSettings();
        String second = other.submission().getSettings();
        if (first.equals(second)) {
            return true;
        }
        JsonNode own = Json.parse(first);
        JsonNode others = Json.parse(second);
        return QUESTION.stream().allMatch(path -> own.at(path).equals(others.at(path)));
    }

    private Optional<Version> base(Version version) {
        return registry.completeBefore(version.id().name(), version.id().version());
    }

    private @Nullable Changes changes(Version version, AnalysisSummary summary) {
        if (version.legacy()) {
            return null;
        }
        Optional<Version> base = base(version);
        int number = version.id().version();
        int since = base.map(earlier -> earlier.id().version()).orElse(0);
        Changes all = registry.versions(version.id().name(), number + 1, number - since).stream()
                .map(each -> each.inputs().changes())
                .reduce(Changes.NONE, Changes::followedBy);
        return base.map(earlier ->
                        all.since(since, sameQuestion(earlier, version) ? moved(earlier.headline(), summary) : null))
                .orElse(all);
    }

    private static @Nullable Double moved(AnalysisSummary from, AnalysisSummary to) {
        Findings.Tau before = from.tau();
        Findings.Tau after = to.tau();
        if (before == null
                || after == null
                || to.state() != State.COMPLETE
                || !kind(from).equals(kind(to))) {
            return null;
        }
        double moved = (after.estimate().mean() - before.estimate().mean())
                / before.estimate().sd();
        return Double.isFinite(moved) ? moved : null;
    }

    /** The data as well as the settings decide these. */
    private static Optional<List<Enum<?>>> kind(AnalysisSummary summary) {
        return Optional.ofNullable(summary.estimand()).map(estimand -> List.of(estimand.kind(), estimand.scale()));
    }
}
