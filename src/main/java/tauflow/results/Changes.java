package tauflow.results;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.api.Internal;
import tauflow.cohort.Text;

/**
 * What changed between the last complete version of an analysis and a later one.
 *
 * @param position how many changes its dataset has had, up to this version
 * @param sinceVersion the last complete version; null if there is none
 * @param uploads the last {@value #LISTED} of the {@code uploadCount} changes
 * @param tauMovedSds τ less the earlier τ, in the earlier one's posterior sds; null without both, or for another estimand
 */
@Internal
public record Changes(
        int position,
        @Nullable Integer sinceVersion,
        boolean newSettings,
        int uploadCount,
        List<Upload> uploads,
        @JsonUnwrapped Counts counts,
        @Nullable Double tauMovedSds) {
    private static final int LISTED = 20;

    public static final Changes NONE = new Changes(0, null, false, 0, List.of(), Counts.NONE, null);

    /** One change, whose action is {@code submit}, {@code add-wave}, {@code undo} or {@code forget}. */
    public record Upload(int position, String action, String file, String sender, String at) {}

    /** Rows are summed over the uploads. People, visits and deaths are the net change in the cohort. */
    public record Counts(int rowsAdded, int rowsChanged, int rowsRemoved, int people, int visits, int deaths) {
        public static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0);

        Counts plus(Counts more) {
            return new Counts(
                    rowsAdded + more.rowsAdded,
                    rowsChanged + more.rowsChanged,
                    rowsRemoved + more.rowsRemoved,
                    people + more.people,
                    visits + more.visits,
                    deaths + more.deaths);
        }

        public String inWords() {
            return String.format(
                    Locale.ROOT,
                    "%s added, %,d changed and %,d removed; people %+,d, visits %+,d, deaths %+,d",
                    Text.count(rowsAdded, "row", "rows"),
                    rowsChanged,
                    rowsRemoved,
                    people,
                    visits,
                    deaths);
        }
    }

    public Changes followedBy(Changes later) {
        List<Upload> all =
                Stream.concat(uploads.stream(), later.uploads.stream()).toList();
        return new Changes(
                Math.max(position, later.position),
                sinceVersion,
                newSettings || later.newSettings,
                uploadCount + later.uploadCount,
                List.copyOf(all.subList(Math.max(0, all.size() - LISTED), all.size())),
                counts.plus(later.counts),
                null);
    }

    public Changes since(int version, @Nullable Double moved) {
        return new Changes(position, version, newSettings, uploadCount, uploads, counts, moved);
    }
}
