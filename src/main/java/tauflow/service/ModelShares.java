package tauflow.service;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import tauflow.api.Internal;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;

/** A chain's models, divided into shares of about equal work, which different workers can sample. Every process finds the same ones. */
@Internal
public final class ModelShares {
    /** What a model's sweep costs however few its rows, in rows. */
    private static final int FIXED_COST = 250;

    private final List<Fit> fits;
    private final int count;
    private final int[] shareOfFit;

    /** The costliest model goes first, and each to the share with the least work (Graham 1969). No share is empty. */
    public ModelShares(List<Fit> fits, int most) {
        this.fits = fits;
        count = Math.max(1, Math.min(most, fits.size()));
        shareOfFit = new int[fits.size()];
        long[] work = new long[count];
        IntStream.range(0, fits.size())
                .boxed()
                .sorted(Comparator.comparingLong(k -> -cost(fits.get(k))))
                .forEachOrdered(k -> {
                    shareOfFit[k] = IntStream.range(0, count)
                            .boxed()
                            .min(Comparator.comparingLong(share -> work[share]))
                            .orElseThrow();
                    work[shareOfFit[k]] += cost(fits.get(k));
                });
    }

    private static long cost(Fit fit) {
        return fit.rows() + (long) FIXED_COST * fit.parts();
    }

    public int count() {
        return count;
    }

    /** One share's models, in the order of a draw. */
    public List<Fit> fits(int share) {
        return IntStream.range(0, fits.size())
                .filter(k -> shareOfFit[k] == share)
                .mapToObj(fits::get)
                .toList();
    }

    /** Puts the parts of a draw back in order. */
    public List<ModelDraw> join(List<List<ModelDraw>> byShare) {
        List<Iterator<ModelDraw>> sources = byShare.stream().map(List::iterator).toList();
        List<ModelDraw> parts = new ArrayList<>();
        for (int k = 0; k < fits.size(); k++) {
            for (int part = 0; part < fits.get(k).parts(); part++) {
                parts.add(sources.get(shareOfFit[k]).next());
            }
        }
        return parts;
    }
}
