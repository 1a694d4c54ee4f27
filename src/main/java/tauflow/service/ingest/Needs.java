package tauflow.service.ingest;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import tauflow.avro.Revision;
import tauflow.messaging.AnalysisId;
import tauflow.messaging.VersionId;
import tauflow.results.State;
import tauflow.service.board.DatasetHead;
import tauflow.service.board.Registry;
import tauflow.service.board.Results;
import tauflow.service.board.Version;

/**
 * What an analysis needs kept, as of one moment.
 *
 * @param labels its rows, those for undo, the cohorts of unfinished versions, and every version's description
 * @param withModels the unfinished versions and the newest complete one, unless they hold someone who was forgotten
 * @param lastLegacy the last version whose models an earlier release stored, and that holds nobody who was forgotten; else -1
 * @param thinned the labels of the draws that {@code updates.keep} lets go
 */
record Needs(
        AnalysisId analysis,
        int position,
        int forgottenAt,
        int latest,
        int lastLegacy,
        Set<String> labels,
        Set<Integer> withModels,
        Set<String> thinned) {

    static Optional<Needs> of(String name, Registry registry) {
        // The head is read first. A later version needs nothing older than it does.
        return registry.head(name).map(head -> of(head, registry.versions(name), registry));
    }

    private static Needs of(DatasetHead head, List<Version> versions, Registry registry) {
        Revision last = head.revision();
        Set<String> labels =
                new HashSet<>(List.of(last.getSource(), last.getCohort(), last.getDescription(), last.getForgotten()));
        Optional.ofNullable(last.getUndo()).ifPresent(undo -> labels.add(undo.getSource()));
        if (head.latest().shared()) {
            // The next version waits until enough people differ from this cohort.
            registry.lastWithCohort(last.getName())
                    .ifPresent(compared -> labels.add(compared.submission().getCohort()));
        }
        Set<Integer> withModels = new HashSet<>();
        int lastLegacy = -1;
        for (Version version : versions) {
            int number = version.id().version();
            labels.add(version.submission().getDescription());
            if (number >= head.forgottenAt() && version.legacy()) {
                labels.addAll(List.of(
                        version.submission().getSource(), version.submission().getCohort()));
                lastLegacy = number;
            } else if (number >= head.forgottenAt() && version.state() == State.RUNNING) {
                labels.add(version.submission().getCohort());
                withModels.add(number);
            }
        }
        // After the loop, so that a version which completes meanwhile is found by one or the other.
        registry.answer(last.getName())
                .map(answer -> answer.id().version())
                .filter(number -> number >= head.forgottenAt())
                .ifPresent(withModels::add);
        VersionId latest = head.latest().id();
        return new Needs(
                latest.analysis(),
                head.position(),
                head.forgottenAt(),
                latest.version(),
                lastLegacy,
                labels,
                withModels,
                head.latest().shared() ? thinned(head, versions) : Set.of());
    }

    private static Set<String> thinned(DatasetHead head, List<Version> versions) {
        List<Version> complete = versions.stream()
                .filter(version -> version.state() == State.COMPLETE)
                .toList();
        return complete.stream()
                .limit(Math.max(
                        0, complete.size() - head.latest().analysis().updates().keep()))
                .filter(version -> !version.pinned())
                .map(version -> Results.drawsLabel(version.id()))
                .collect(Collectors.toSet());
    }

    /** Whether to keep all that a version wrote on the forests topic. */
    boolean keepsModelsOf(int version) {
        return version <= lastLegacy || version > latest || withModels.contains(version);
    }
}
