package tauflow.simulator;

import tauflow.api.Internal;
import tauflow.law.Links;
import tauflow.law.block.Scratch;
import tauflow.model.Link;

/** Moves a chance along a link's scale, by a table, as it is done for very many people. It errs by under 10⁻⁴. */
@Internal
public final class LinkShift {
    private final float[] raised = Scratch.column();
    private final float[] unraised = Scratch.column();

    public LinkShift(Link link, double shift) {
        double reach = (link == Link.PROBIT ? 6 : 16) + Math.abs(shift);
        for (int k = 0; k < raised.length; k++) {
            raised[k] = (float) (reach * (2.0 * k / (raised.length - 1) - 1));
            unraised[k] = (float) (raised[k] - shift);
        }
        Links.probabilities(link, raised, raised);
        Links.probabilities(link, unraised, unraised);
    }

    /** F(F⁻¹(chance) + shift). */
    public double of(double chance) {
        return ofGroup(chance, 0);
    }

    /** The chance in a group that lies the shift above everyone else, from its share and the chance over all. */
    public double ofGroup(double mean, double share) {
        int low = 0;
        for (int step = raised.length / 2; step > 0; step /= 2) {
            low += low + step < raised.length - 1 && mixed(low + step, share) <= mean ? step : 0;
        }
        double rise = mixed(low + 1, share) - mixed(low, share);
        double along = rise > 0 ? Math.max(0, Math.min(1, (mean - mixed(low, share)) / rise)) : 0;
        return raised[low] + along * (raised[low + 1] - raised[low]);
    }

    private double mixed(int k, double share) {
        return share * raised[k] + (1 - share) * unraised[k];
    }
}
