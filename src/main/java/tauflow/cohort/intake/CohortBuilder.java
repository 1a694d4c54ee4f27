package tauflow.cohort.intake;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.cohort.Canonical;
import tauflow.cohort.Cohort;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Flow;
import tauflow.cohort.Intake;
import tauflow.cohort.Policies;
import tauflow.cohort.Protocol;
import tauflow.cohort.Table;
import tauflow.cohort.layout.PersonRows;
import tauflow.error.DataException;
import tauflow.error.OutOfMemory;
import tauflow.error.UsageException;

/** Makes cohorts of tables. */
public final class CohortBuilder {
    private final IntakeContext study;
    private final VitalCodes codes;
    private final OutcomeReader outcome;
    private final Eligibility eligibility;
    private final List<PersonRows> people;
    private final ExposureReader exposure;

    private CohortBuilder(Table table, CohortRules rules, LocalDate today) {
        study = new IntakeContext(table, rules, today);
        codes = new VitalCodes(study);
        outcome = new OutcomeReader(study);
        eligibility = new Eligibility(study, codes, outcome);
        people = eligibility.inStudy();
        exposure = new ExposureReader(study, codes, people);
    }

    /** Applies the rules. Throws a {@link DataException} that lists the first twenty faults, if there are any. */
    public static Intake build(Table table, CohortRules rules) {
        return build(table, rules, today());
    }

    /** The same on a given day, which {@code waves.as_of} may count back from. */
    @Internal
    public static Intake build(Table table, CohortRules rules, LocalDate today) {
        return OutOfMemory.refusing(() -> read(table, rules, today));
    }

    private static LocalDate today() {
        return LocalDate.now(ZoneId.systemDefault());
    }

    private static Intake read(Table table, CohortRules rules, LocalDate today) {
        CohortBuilder builder = new CohortBuilder(table, rules, today);
        WaveItems items = builder.items(false);
        if (items.allowsUnmeasured() || !items.anyUnmeasured()) {
            return builder.intake(items);
        }
        // For the effect of onset, a column that is blank for everyone makes them all dropouts, if that leaves an
        // effect.
        return builder.withContrast(items).orElseGet(() -> {
            CohortBuilder again = new CohortBuilder(table, rules, today);
            return again.intake(again.items(true));
        });
    }

    /** Whether the table's exposure is read as a single assignment. */
    @Internal
    public static boolean singleAssignment(Table table, CohortRules rules) {
        return new CohortBuilder(table, rules, today()).exposure.singleAssignment();
    }

    /** The first cell at which someone's exposure changes, to start a message with. */
    @Internal
    public static Optional<String> firstChange(Table table, CohortRules rules) {
        CohortBuilder builder = new CohortBuilder(table, rules, today());
        return builder.people.stream()
                .flatMap(person -> builder.exposure.change(person).stream())
                .findFirst();
    }

    private WaveItems items(boolean allowUnmeasured) {
        return new WaveItems(study, codes, exposure, outcome, people, allowUnmeasured);
    }

    private Optional<Intake> withContrast(WaveItems items) {
        Intake intake;
        try {
            intake = intake(items);
        } catch (DataException refused) {
            return Optional.empty();
        }
        Cohort cohort = intake.cohort();
        boolean contrast = IntStream.rangeClosed(1, cohort.lastWave())
                .filter(wave -> study.rules.design().onset().orElse(wave) == wave)
                .anyMatch(wave -> IntStream.of(cohort.where(person -> cohort.atRisk(wave, person)))
                                .mapToObj(cohort.wave(wave)::exposed)
                                .distinct()
                                .count()
                        == 2);
        return contrast ? Optional.of(intake) : Optional.empty();
    }

    private Intake intake(WaveItems items) {
        requireTwoValuesWhereSet();
        FirstWaveChecks firstWave = new FirstWaveChecks(study, codes, outcome, items, people);
        firstWave.refuseCopiedFlags();
        boolean likeIntervals = firstWave.suggestIntervals();
        FollowUp followUp = new FollowUp(study, codes, exposure, outcome, items);
        List<PersonCourse> courses =
                eligibility.analysed(exposure, items).stream().map(followUp::of).toList();
        items.reportUnmeasured();
        TotalRows.check(study, courses);
        ExposureCounts counts = new ExposureCounts(study, exposure, courses);
        Protocol protocol = exposure.general()
                ? new Protocol(
                        items.order(),
                        exposure.singleAssignment(),
                        outcome.event(),
                        counts.exposedNames(),
                        counts.unexposedNames(),
                        false,
                        study.rules.design().beforeBaseline())
                : Protocol.PAPER;
        Measurements measurements = new Measurements(study, exposure, outcome, items, courses);
        boolean followsAbsent = study.rules.policies().returnAfterMiss() == Policies.Gap.IMPUTE
                && courses.stream().anyMatch(PersonCourse::everAbsent);
        Cohort cohort = measurements.cohort(followsAbsent ? protocol.followingAbsent() : protocol);
        OutcomeChecks.check(study, courses);
        if (exposure.general()) {
            firstWave.warnOfUnsetExposure(cohort);
        }
        study.due.warnOfLaterRecords(courses, items);
        study.warnings.addAll(new DesignWarnings(study, courses, cohort).all());
        Flow.ExposureValues values =
                exposure.twoValued() && exposure.all().size() == 1 ? counts.values() : Flow.ExposureValues.NONE;
        Flow flow = new FlowBuilder(study, exposure, courses, cohort)
                .flow(eligibility.exclusions(), measurements.types(), values);
        return new Intake(
                Canonical.sorted(cohort),
                flow,
                new FlowWarnings(study, exposure.general(), items, courses).of(flow, likeIntervals));
    }

    private void requireTwoValuesWhereSet() {
        Policies policies = study.rules.policies();
        String setting = policies.exposureBlankAtBaseline() == Policies.BlankExposure.UNEXPOSED
                ? "exposure_blank_at_baseline"
                : exposure.singleAssignment()
                        ? ""
                        : policies.exposedAtBaseline() != Policies.ExposedAtBaseline.KEEP
                                ? "exposed_at_baseline"
                                : policies.exposureReverts() != Policies.ExposureReverts.KEEP ? "exposure_reverts" : "";
        if (!exposure.twoValued() && !setting.isEmpty()) {
            throw new UsageException("policies." + setting + " is for an exposure that is on or off, but column "
                    + study.label(exposure.column().name()) + " is a category or an amount. Remove the setting, or list"
                    + " the values that mean exposed as codes.exposed.");
        }
    }
}
