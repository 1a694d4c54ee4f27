package tauflow.synthetic;

/** The standard normal numbers of one person's wave. They are the same under every regime. */
record WaveNoise(
        double survival,
        double response,
        double confounder,
        double exposure,
        double outcome,
        double away,
        double skip) {
    static WaveNoise draw(Chance chance) {
        return new WaveNoise(
                chance.normal(),
                chance.normal(),
                chance.normal(),
                chance.normal(),
                chance.normal(),
                chance.normal(),
                chance.normal());
    }
}
