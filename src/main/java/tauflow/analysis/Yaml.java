package tauflow.analysis;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;
import tauflow.api.Internal;
import tauflow.cohort.Template;
import tauflow.cohort.Text;
import tauflow.error.UsageException;

/** Reads YAML into maps, lists and text. No scalar is typed here, so {@code no} and {@code 010} stay as written. */
@Internal
public final class Yaml {
    static final int LONGEST = 1 << 20;

    private static final int MOST_NODES = 50_000;
    private static final int DEEPEST = 20;
    // Braces end a plain scalar inside [...], so a template's are swapped for private-use characters while parsing.
    private static final String HIDDEN_WAVE = "\uE000wave\uE001";

    /** A key with nothing after it, or {@code null}. */
    enum Blank {
        BLANK
    }

    private final String source;
    private int nodes;

    private Yaml(String source) {
        this.source = source;
    }

    /**
     * Parses one document.
     *
     * @param source what the text is, to start a message with
     */
    public static Object parse(String text, String source) {
        if (text.length() > LONGEST) {
            throw new UsageException(
                    source + " is too long to be settings. Give the data file as data, or with --data.");
        }
        Object json = JsonText.read(text, DEEPEST);
        if (json != null) {
            return json;
        }
        LoaderOptions options = new LoaderOptions();
        options.setNestingDepthLimit(DEEPEST);
        StreamReader reader =
                new StreamReader(text.replace(Template.WAVE, HIDDEN_WAVE).replace('\u00A0', ' '));
        try {
            Node root = new Composer(new ParserImpl(reader, options), new Resolver(), options).getSingleNode();
            return root == null ? Blank.BLANK : new Yaml(source).convert(root, 0);
        } catch (MarkedYAMLException e) {
            throw new UsageException(
                    source + line(e.getProblemMark()) + " is not valid YAML: "
                            + Text.safe(String.valueOf(e.getProblem()))
                            + (e.getContextMark() == null ? "" : " (" + e.getContext() + line(e.getContextMark()) + ")")
                            + ". Check the indentation, and put a value that holds : # [ or { in quotes.",
                    e);
        } catch (ReaderException e) {
            throw new UsageException(
                    String.format(
                            Locale.ROOT,
                            "%s is not valid YAML: it holds the control character U+%04X. Delete it, or write it as \\u%2$04x between double quotes.",
                            source,
                            e.getCodePoint()),
                    e);
        } catch (YAMLException | IllegalArgumentException e) {
            throw new UsageException(source + " is not valid YAML: " + Text.safe(String.valueOf(e.getMessage())), e);
        }
    }

    private Object convert(Node node, int depth) {
        if (++nodes > MOST_NODES || depth > DEEPEST) {
            throw new UsageException(
                    source + " expands to too many values. Shorten its lists, and check its aliases (& and *).");
        }
        if (node instanceof ScalarNode scalar) {
            if (!scalar.getTag().startsWith(Tag.PREFIX)) {
                throw new UsageException(
                        source + line(node.getStartMark()) + ": put a value that starts with ! in quotes.");
            }
            return scalar.getTag().equals(Tag.NULL) ? Blank.BLANK : restore(scalar);
        }
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream()
                    .map(item -> convert(item, depth + 1))
                    .toList();
        }
        Map<String, Object> map = new LinkedHashMap<>();
        for (NodeTuple entry : ((MappingNode) node).getValue()) {
            String place = source + line(entry.getKeyNode().getStartMark());
            if (!(entry.getKeyNode() instanceof ScalarNode key)) {
                throw new UsageException(place + ": a key must be a single name.");
            }
            if (map.put(Text.clean(restore(key)), convert(entry.getValueNode(), depth + 1)) != null) {
                throw new UsageException(place + ": " + Text.quote(restore(key)) + " is given twice. Keep one.");
            }
        }
        return map;
    }

    private static String restore(ScalarNode scalar) {
        return scalar.getValue().replace(HIDDEN_WAVE, Template.WAVE);
    }

    private static String line(@Nullable Mark mark) {
        return mark == null ? "" : ", line " + (mark.getLine() + 1);
    }
}
