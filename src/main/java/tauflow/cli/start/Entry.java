package tauflow.cli.start;

/** The jar's main class. It alone is compiled for Java 8, so that an old Java is told so in words. */
final class Entry {
    private static final double JAVA_17_CLASSES = 61;

    private Entry() {}

    public static void main(String[] args) {
        if (Double.parseDouble(System.getProperty("java.class.version")) < JAVA_17_CLASSES) {
            System.err.println(
                    "tauflow: the Java in " + System.getProperty("java.home") + " is version "
                            + System.getProperty("java.version")
                            + ". Install Java 17 or later, such as Temurin from https://adoptium.net, and set JAVA_HOME to it.");
            System.exit(1);
        }
        Starter.start(args);
    }
}
