package tauflow.draft;

import static tauflow.draft.Lists.any;
import static tauflow.draft.Lists.first;
import static tauflow.draft.Lists.head;
import static tauflow.draft.Lists.map;
import static tauflow.draft.Lists.where;
import static tauflow.draft.Statistics.sd;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import tauflow.cohort.Numbers;
import tauflow.cohort.Value;
import tauflow.draft.Question.Form;
import tauflow.draft.Question.Option;
import tauflow.error.UsageException;

/** Writes what is compared: the exposure's codes, its reference, and the regimes that it needs. */
record ExposureDraft(Series exposure, Ending ending, Interview interview, SettingLines lines) {
    void write() {
        if (!exposure.varies() && ending.tellsOf(exposure)) {
            String fault =
                    "The exposure " + exposure + " seems to be known only later in follow-up, so those who have it";
            interview.confirmAndCaution("later_exposure", fault + " had to live until then. Record it at each wave.");
        }
        if (exposure.measurement()) {
            amount();
        } else if (!exposure.varies() && !exposure.flag()) {
            arms();
        } else if (exposure.varies()) {
            changing();
        }
    }

    private void amount() {
        double sd = sd(exposure.numbers());
        double unit = Math.pow(10, Math.floor(Math.log10(sd / 2)));
        String usual = Numbers.plain(Numbers.settle(-Math.rint(sd / 2 / unit) * unit));
        String text = "By how much is " + exposure + " to be changed, against leaving it as it is?";
        List<String> given = interview.ask("shift", text, Form.TYPED, List.of(), List.of(usual), false);
        String shift = given.isEmpty() ? usual : given.get(0);
        lines.set("regimes.shifted", Map.of("shift", shift), "shift", "half an SD; choose a change that could be made");
        lines.set("regimes.usual", "natural", "the reference");
    }

    private void arms() {
        Value reference = reference();
        int arms = exposure.levels().size();
        if (arms == 2) {
            lines.set("codes.exposed", exposure.codes(level -> !level.equals(reference)), "");
            lines.set("codes.unexposed", List.of(Series.code(reference)), "reference", "the control");
        } else if (arms > 5 || exposure.options("").size() < arms) {
            regimeForEach(reference, "");
        } else {
            String name = reference.label().isEmpty() ? Series.code(reference) : reference.label();
            lines.set("estimand.reference", name, "reference", "the control");
        }
    }

    private Value reference() {
        List<Option> options = exposure.options("");
        List<String> common = map(options, Option::value);
        List<String> controls = exposure.codes(
                one -> Hint.CONTROL.in(one.words()) || one.words().equals("0"));
        String text = "Which value of " + exposure + " is the control, that the others are compared with?";
        String likely = any(controls, common::contains) ? first(controls, common::contains) : head(common);
        String chosen =
                interview.one("reference", text, options, likely, controls.equals(Collections.singletonList(likely)));
        Value level = first(exposure.levels(), one -> Series.code(one).equals(chosen));
        if (level == null) {
            throw new UsageException(
                    "No value of " + exposure + " is held by enough people to compare. Choose another exposure.");
        }
        return level;
    }

    private void regimeForEach(Value reference, String prefix) {
        String last = Series.code(reference);
        List<String> codes = new ArrayList<>(map(exposure.options(""), Option::value));
        codes.sort(Comparator.comparing(last::equals));
        for (String code : codes) {
            String comment = code.equals(last) ? interview.why("reference", "the reference") : "";
            String name = prefix + code.replaceAll("[^A-Za-z0-9]+", "_");
            // Codes that differ only in their signs must not share a name.
            boolean taken = where(codes, other -> name.equals(prefix + other.replaceAll("[^A-Za-z0-9]+", "_")))
                            .size()
                    > 1;
            lines.set("regimes." + name + (taken ? codes.indexOf(code) + 1 : ""), Map.of("fixed", code), comment);
        }
    }

    private void changing() {
        List<String> exposed = exposure.codes(level -> exposure.flag() ? level.flag() == 1 : lasting(exposure, level));
        if (!exposure.flag()) {
            String text =
                    "Which values of " + exposure + " mean exposed? With none, always having each value is compared.";
            boolean sure = exposed.size() == 1 && exposure.levels().size() == 2;
            exposed = interview.several("exposed", text, exposure.options(""), exposed, sure);
            lines.setAny("codes.exposed", exposed, interview.why("exposed", "people take it up, and keep it"));
        }
        if (exposed.isEmpty()) {
            regimeForEach(reference(), "always_");
            return;
        }
        IntPredicate on = exposure.in(exposed);
        List<Option> options = new ArrayList<>(List.of(new Option("always", "always exposed, against never exposed")));
        boolean onsetServes = ending.measurement && !ending.intervals && !ending.atEndOnly();
        if (onsetServes) {
            options.add(new Option("onset", "first becoming exposed, against staying unexposed"));
        }
        boolean reverts = reverts(exposure, on);
        String likely = onsetServes && !reverts && exposure.shareOfRows(exposure::opens, on) < 0.5 ? "onset" : "always";
        if ("always".equals(interview.one("question", "What is to be compared?", options, likely, true))) {
            String other = onsetServes ? "for the effect of onset instead, answer question=onset" : "";
            lines.set("regimes.always", "exposed", "question", other);
            lines.set("regimes.never", "unexposed", "the reference");
        } else if (reverts) {
            lines.set("policies.exposure_reverts", "ever", "whoever was once exposed counts as exposed");
        }
    }

    /** Whether few have it at first, and nobody gives it up. */
    static boolean lasting(Series column, Value level) {
        return column.share(column.startsAt(level)) < 0.2 && !reverts(column, column.is(level));
    }

    private static boolean reverts(Series exposure, IntPredicate on) {
        IntPredicate off = on.or(exposure::blank).negate();
        return exposure.everyone()
                .anyMatch(person -> exposure.rows(person).dropWhile(on.negate()).anyMatch(off));
    }
}
