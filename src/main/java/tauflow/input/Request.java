package tauflow.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tauflow.cohort.CohortRules;
import tauflow.cohort.Roles;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.DataException;

/**
 * What to take from one file.
 *
 * @param file the file's name, safe to print
 * @param wanted the columns and templates to keep; empty for a preview of every column
 * @param verbatim columns in which no comma is a decimal mark: ids and declared categories
 * @param timed columns in which text may be a date
 * @param keys the columns that say whose row it is, under the words that a message calls them
 */
record Request(
        String file,
        CohortRules.FileOptions options,
        List<String> wanted,
        List<String> verbatim,
        List<String> timed,
        Map<String, String> keys) {
    static Request of(String file, CohortRules rules) {
        Roles roles = rules.columns();
        Map<String, String> keys = new LinkedHashMap<>(Map.of("person", roles.id()));
        Optional.ofNullable(roles.wave()).ifPresent(wave -> keys.put("wave", wave));
        Optional.ofNullable(roles.time()).ifPresent(time -> keys.put("visit at", time));
        return new Request(
                Text.safe(file),
                rules.file(),
                rules.columnsInUse(),
                Stream.concat(Stream.of(roles.id()), roles.categorical().stream())
                        .toList(),
                Stream.concat(roles.times().stream(), Stream.ofNullable(roles.wave()))
                        .toList(),
                keys);
    }

    static Request preview(String file) {
        return new Request(Text.safe(file), CohortRules.FileOptions.AUTO, List.of(), List.of(), List.of(), Map.of());
    }

    boolean preview() {
        return wanted.isEmpty();
    }

    /** The names that a header's column is kept under, as the analysis spells them. */
    List<String> namesFor(String header) {
        String clean = Text.clean(header);
        if (preview()) {
            return clean.isEmpty() ? List.of() : List.of(clean);
        }
        String folded = Text.fold(clean);
        List<String> names = new ArrayList<>();
        for (String name : wanted) {
            OptionalInt wave = Template.wave(name, clean);
            if (wave.isPresent()) {
                names.add(Template.fill(name, String.valueOf(wave.getAsInt())));
            } else if (Text.fold(name).equals(folded)) {
                names.add(name);
            }
        }
        return names;
    }

    /** How many of the wanted columns a row names, were it the header. */
    int matches(List<String> row) {
        if (preview()) {
            return 0;
        }
        Set<String> folded = row.stream().map(Text::fold).collect(Collectors.toSet());
        return (int) wanted.stream()
                .filter(name -> Template.is(name)
                        ? folded.stream()
                                .anyMatch(cell -> Template.wave(name, cell).isPresent())
                        : folded.contains(Text.fold(name)))
                .count();
    }

    DataException fault(String problem) {
        return new DataException(file + ": " + problem);
    }
}
