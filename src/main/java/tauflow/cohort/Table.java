package tauflow.cohort;

import java.util.List;
import java.util.Optional;
import tauflow.api.Internal;
import tauflow.error.DataException;

/**
 * The columns of a file that an analysis uses, named as the analysis spells them.
 *
 * @param sources what to put before a row's number in a message, such as "waves.csv, line"
 * @param sourceOfRow for each row, an index into the sources
 * @param lineOfRow for each row, its line or row number in its source
 * @param nearMisses unused columns of the file whose names are nearest to the wanted ones that it lacks
 * @param warnings what the reader had to assume; about the file, never about a person
 */
public record Table(
        List<Field> fields,
        List<String> sources,
        int[] sourceOfRow,
        int[] lineOfRow,
        List<String> nearMisses,
        List<String> warnings) {

    @Internal
    public static final String NAME_REMEDY =
            "Name each column as the file's header does; tauflow init DATA drafts the settings from it.";

    public Table {
        fields = List.copyOf(fields);
        sources = List.copyOf(sources);
        nearMisses = List.copyOf(nearMisses);
        warnings = List.copyOf(warnings);
    }

    public int rows() {
        return lineOfRow.length;
    }

    public Optional<Field> field(String name) {
        return fields.stream().filter(field -> field.name().equals(name)).findFirst();
    }

    /** The same rows with other columns and warnings. */
    public Table with(List<Field> otherFields, List<String> otherWarnings) {
        return new Table(otherFields, sources, sourceOfRow, lineOfRow, nearMisses, otherWarnings);
    }

    /** Where a row came from, for a message. */
    public String place(int row) {
        return Text.safe(sources.get(sourceOfRow[row])) + " " + lineOfRow[row];
    }

    @Internal
    public Field require(String name) {
        return field(name).orElseThrow(() -> new DataException(absence(name) + " " + NAME_REMEDY));
    }

    @Internal
    public String absence(String name) {
        return "The data have no column " + Text.quote(name) + "."
                + Text.nearest(Template.fill(name, "1"), nearMisses)
                        .filter(near -> Text.distance(Template.fill(name, "1"), near)
                                <= Math.max(name.length(), near.length()) / 2)
                        .map(near -> " The nearest is " + Text.quote(near) + ".")
                        .orElse("");
    }
}
