package tauflow.model;

/** One Markov chain over one model's posterior. One thread at a time may use it. */
public interface Sampler {
    /** Updates every parameter once. */
    void sweep();

    ModelDraw draw();
}
