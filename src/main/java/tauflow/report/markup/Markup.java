package tauflow.report.markup;

/** HTML or SVG in which text is always escaped. Tag and attribute names are constants, never a user's. */
public final class Markup {
    private final StringBuilder out = new StringBuilder();

    /** Opens an element, with its attributes' names and values in turn. */
    public Markup open(String tag, String... attributes) {
        return start(tag, attributes).trusted(">");
    }

    public Markup close(String tag) {
        out.append("</").append(tag).append('>');
        return this;
    }

    public Markup empty(String tag, String... attributes) {
        return start(tag, attributes).trusted("/>");
    }

    public Markup element(String tag, String text, String... attributes) {
        return open(tag, attributes).text(text).close(tag);
    }

    public Markup text(String text) {
        for (int at = 0; at < text.length(); ) {
            int letter = text.codePointAt(at);
            at += Character.charCount(letter);
            switch (letter) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                default -> out.appendCodePoint(harmless(letter) ? letter : ' ');
            }
        }
        return this;
    }

    /** Adds what is already markup. */
    public Markup trusted(String markup) {
        out.append(markup);
        return this;
    }

    @Override
    public String toString() {
        return out.toString();
    }

    private Markup start(String tag, String... attributes) {
        out.append('<').append(tag);
        for (int k = 0; k < attributes.length; k += 2) {
            out.append(' ').append(attributes[k]).append("=\"");
            text(attributes[k + 1]).trusted("\"");
        }
        return this;
    }

    /** XML cannot hold some characters even when escaped, and a direction override would reverse the numbers after it. */
    private static boolean harmless(int letter) {
        boolean overridesDirection = (letter >= 0x202A && letter <= 0x202E) || (letter >= 0x2066 && letter <= 0x2069);
        return !Character.isISOControl(letter)
                && Character.getType(letter) != Character.SURROGATE
                && letter != 0xFFFE
                && letter != 0xFFFF
                && !overridesDirection;
    }
}
