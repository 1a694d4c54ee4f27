package tauflow.bench;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import tauflow.bart.BartModel;
import tauflow.bart.SplitPrior;
import tauflow.causal.DrawResult;
import tauflow.causal.ModelChain;
import tauflow.causal.ModelOptions;
import tauflow.causal.Plan;
import tauflow.causal.Sampling;
import tauflow.causal.Sensitivity;
import tauflow.causal.Specification;
import tauflow.cohort.Canonical;
import tauflow.kernel.BlockKernels;
import tauflow.kernel.Kernels;
import tauflow.kernel.RowSet;
import tauflow.model.Likelihood;
import tauflow.model.Model;
import tauflow.model.ModelDraw;
import tauflow.model.Predictions;
import tauflow.model.Rows;
import tauflow.model.Sampler;
import tauflow.model.Surface;
import tauflow.random.Key;
import tauflow.synthetic.WidowhoodGenerator;

/** JMH benchmarks of the kernels, and of the two things they add up to: a sweep, and simulating a draw. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
        value = 1,
        jvmArgsAppend = {
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseSerialGC",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=dontinline,tauflow.kernel.Vector*::*"
        })
public class KernelBenchmark {
    @Benchmark
    public long sumOverRows(Pass pass) {
        return Kernels.BEST.sum(pass.rows, pass.residuals);
    }

    @Benchmark
    public void addToRows(Pass pass) {
        Kernels.BEST.add(pass.rows, pass.residuals, 1);
    }

    /** With no set of rows to heed: no pass can be quicker. */
    @Benchmark
    public void addToAllRows(Pass pass) {
        int[] residuals = pass.residuals;
        for (int row = 0; row < residuals.length; row++) {
            residuals[row]++;
        }
    }

    @Benchmark
    public void normalCdfOf512People(Data data) {
        BlockKernels.BEST.normalCdf(data.block[0], data.out);
    }

    @Benchmark
    public void forestOver512People(Data data) {
        data.forest.evaluate(data.block, data.out);
    }

    @Benchmark
    public void sweepOver1000Rows(Data data) {
        data.sampler.sweep();
    }

    @Benchmark
    @Warmup(iterations = 6, time = 1)
    public DrawResult simulateOneDraw(Workload workload) {
        int draw = workload.next++ % workload.draws.size();
        return workload.plan.simulate(0, draw, workload.draws.get(draw));
    }

    @State(Scope.Thread)
    public static class Pass {
        @Param({"1000", "50000"})
        int size;

        int[] rows;
        int[] residuals;

        @Setup
        public void fill() {
            rows = RowSet.all(size);
            residuals = new int[RowSet.padded(size)];
        }
    }

    @State(Scope.Thread)
    public static class Data {

        final float[][] block = new float[10][Surface.BLOCK];
        final float[] out = new float[Surface.BLOCK];
        Sampler sampler;
        Surface forest;

        @Setup
        public void fit() {
            Rows training = Friedman.of(1000, false, 1).rows();
            Model model = new BartModel(training, Likelihood.NORMAL, 50, SplitPrior.UNIFORM);
            sampler = model.start(Key.of(1).stream());
            IntStream.range(0, 1000).forEach(sweep -> sampler.sweep());
            forest = model.surface(sampler.draw(), Predictions.direct(new double[block.length]));
            for (int column = 0; column < block.length; column++) {
                for (int i = 0; i < Surface.BLOCK; i++) {
                    block[column][i] = (float) training.columns()[column][i];
                }
            }
        }
    }

    /** The paper's: 17 models and 25,000 pseudo-people, with the model checks at their usual rate. */
    @State(Scope.Thread)
    public static class Workload {
        Plan plan;
        List<List<ModelDraw>> draws;
        int next;

        @Setup
        public void fit() {
            plan = new Plan(
                    Canonical.sorted(new WidowhoodGenerator().generate(1059, 4, 1)),
                    Specification.of(
                            ModelOptions.DEFAULTS, new Sampling(4, 1000, 2240, 1, 25_000, 1), Sensitivity.PAPER));
            List<ModelChain> chains =
                    plan.regressions().stream().map(model -> model.start(0)).toList();
            draws = Stream.generate(() -> chains.stream().map(ModelChain::next).toList())
                    .limit(220)
                    .toList();
        }
    }
}
