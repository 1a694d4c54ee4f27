package tauflow.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tauflow.cohort.Cases;
import tauflow.cohort.CohortRules;
import tauflow.error.DataException;

/** Whatever is done to a file, it is read or refused as data, without a crash or a large allocation. */
class DamagedFilesTest {
    private static final CohortRules RULES = Cases.rules(FormatsTest.ANALYSIS);
    private static final int TRIALS = Integer.getInteger("tauflow.damage.trials", 40);
    private static final long MOST_BYTES = 128L << 20;

    /** The cohort's numbers, or none if the file is refused. */
    private static List<String> outcome(byte[] file, String trial) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        try {
            return Cases.numbers(Cases.build(file, RULES));
        } catch (DataException refusal) {
            assertThat(refusal.getMessage()).as(trial).isNotBlank().doesNotContain("Exception", "\u001b", "\0");
            return List.of();
        } catch (RuntimeException crash) {
            throw new AssertionError(trial, crash);
        } finally {
            assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                    .as(trial)
                    .isLessThan(MOST_BYTES);
        }
    }

    @ParameterizedTest
    @MethodSource("tauflow.input.FormatsTest#fixtures")
    void aTruncatedFileIsNeverReadAsAnotherCohort(String name) throws IOException {
        // Plain text and transport files have no end marker, so only their gzipped forms always show a cut.
        byte[] whole = name.matches(".*(csv|xpt)") ? FormatsTest.gzip(Cases.fixture(name)) : Cases.fixture(name);
        List<String> intact = outcome(whole, "whole");
        assertThat(intact).isNotEmpty();
        Random random = new Random(1);
        for (int trial = 0; trial < TRIALS; trial++) {
            int length = trial % 2 == 0 ? random.nextInt(whole.length) : whole.length - 1 - random.nextInt(300);
            assertThat(outcome(Arrays.copyOf(whole, length), "cut at " + length))
                    .as("cut at " + length)
                    .isIn(List.of(), intact);
        }
    }

    @ParameterizedTest
    @MethodSource("tauflow.input.FormatsTest#fixtures")
    void overwrittenBytesNeverCrashAReader(String name) {
        byte[] whole = Cases.fixture(name);
        int[] meaningful =
                IntStream.range(0, whole.length).filter(i -> whole[i] != 0).toArray();
        Random random = new Random(2);
        int refused = 0;
        for (int trial = 0; trial < 2 * TRIALS; trial++) {
            byte[] damaged = whole.clone();
            for (int spots = 1 + random.nextInt(6); spots > 0; spots--) {
                int at = meaningful[random.nextInt(random.nextBoolean() ? 200 : meaningful.length)];
                int fill = List.of(0, 0x7F, 0xFF, random.nextInt(256)).get(random.nextInt(4));
                Arrays.fill(damaged, at, Math.min(whole.length, at + 1 + random.nextInt(4)), (byte) fill);
            }
            refused += outcome(damaged, "trial " + trial).isEmpty() ? 1 : 0;
        }
        assertThat(refused).isPositive();
    }

    @Test
    void aDamagedStoredTableIsRefusedOrIntact() {
        byte[] whole = TableBytes.encode(Cases.table(Cases.fixture("cohort.sav"), RULES));
        Random random = new Random(3);
        for (int trial = 0; trial < 5 * TRIALS; trial++) {
            byte[] damaged = Arrays.copyOf(whole, trial % 2 == 0 ? whole.length : 1 + random.nextInt(whole.length - 1));
            damaged[random.nextInt(trial % 3 == 0 ? Math.min(8, damaged.length) : damaged.length)] ^=
                    (byte) (1 + random.nextInt(255));
            try {
                assertThat(TableBytes.encode(TableBytes.decode(damaged))).isEqualTo(whole);
            } catch (DataException refusal) {
                assertThat(refusal).hasMessageContaining("stored table");
            }
        }
    }
}
