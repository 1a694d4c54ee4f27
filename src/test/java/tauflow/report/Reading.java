package tauflow.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import tauflow.results.SummaryJson;

/** A report or an SVG image, read by a strict XML parser. */
public record Reading(Document document) {
    public static Reading of(String markup) {
        try {
            InputSource source = new InputSource(new StringReader(markup.replace("<!doctype html>", "")));
            return new Reading(
                    DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(source));
        } catch (Exception malformed) {
            throw new AssertionError("not well formed", malformed);
        }
    }

    static Reading of(JsonNode summary) {
        return of(Report.of(SummaryJson.read(summary)).html());
    }

    public List<Element> all(String tag) {
        NodeList nodes = document.getElementsByTagName(tag);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(k -> (Element) nodes.item(k))
                .toList();
    }

    public List<String> texts(String tag) {
        return all(tag).stream().map(Element::getTextContent).toList();
    }

    String text() {
        return texts("main").get(0);
    }

    String methods() {
        return all("p").stream()
                .filter(p -> p.getAttribute("class").equals("methods"))
                .map(Element::getTextContent)
                .collect(Collectors.joining());
    }

    /** What follows a term, in a tile or a list of definitions. */
    String definition(String term) {
        return all("dt").stream()
                .filter(dt -> dt.getTextContent().equals(term))
                .map(dt -> dt.getNextSibling().getTextContent())
                .findFirst()
                .orElse("");
    }

    /** Each row of each table, as its cells between bars. */
    List<String> rows() {
        return all("tr").stream()
                .map(Element::getChildNodes)
                .map(cells -> IntStream.range(0, cells.getLength())
                        .mapToObj(k -> cells.item(k).getTextContent())
                        .collect(Collectors.joining(" | ")))
                .toList();
    }
}
