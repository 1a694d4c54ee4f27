package tauflow.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.law.fit.Chain;
import tauflow.law.fit.Fit;
import tauflow.model.ModelDraw;

class ModelSharesTest {
    private record Model(int rows, int parts) implements Fit {
        @Override
        public String identity(int chain) {
            return toString();
        }

        @Override
        public Chain start(int chain) {
            throw new UnsupportedOperationException();
        }

        List<ModelDraw> draw() {
            return IntStream.range(0, parts)
                    .mapToObj(part -> new ModelDraw(new byte[0], new double[0], rows + part / 10.0))
                    .toList();
        }
    }

    private static final List<Fit> FITS =
            List.of(new Model(900, 1), new Model(50_000, 1), new Model(800, 3), new Model(700, 1), new Model(600, 2));

    @Test
    void aLargeModelHasAShareToItself() {
        assertThat(new ModelShares(FITS, 2).fits(0)).containsExactly(FITS.get(1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 9})
    void anyNumberOfSharesJoinsToTheWholeDraw(int asked) {
        ModelShares shares = new ModelShares(FITS, asked);
        List<List<ModelDraw>> byShare = IntStream.range(0, shares.count())
                .mapToObj(share -> draw(shares.fits(share)))
                .toList();

        assertThat(byShare).hasSize(Math.min(asked, FITS.size())).noneMatch(List::isEmpty);
        assertThat(shares.join(byShare))
                .map(ModelDraw::sigma)
                .isEqualTo(draw(FITS).stream().map(ModelDraw::sigma).toList());
    }

    private static List<ModelDraw> draw(List<Fit> fits) {
        return fits.stream().flatMap(fit -> ((Model) fit).draw().stream()).toList();
    }
}
