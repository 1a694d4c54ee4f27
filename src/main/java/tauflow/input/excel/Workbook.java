package tauflow.input.excel;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import tauflow.input.table.Zip;

/** What the sheets of a workbook share: its strings, which styles are dates, and the day that dates count from. */
final class Workbook {
    private static final Pattern FORMAT_LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
    private static final Pattern DATE_FORMAT = Pattern.compile("(?i)yy|dd|mmm|d\\W*m|m\\W*d");

    /** The built-in formats of dates, with those of East Asia and Thailand. */
    private static final Pattern DATE_ID = Pattern.compile("1[4-7]|2[27-9]|3[014-6]|5[0-8]|7[1-47]|81");
    /** Dates in some of those languages, and times of day in the others. */
    private static final Pattern DATE_OR_CLOCK_ID = Pattern.compile("3[45]|5[2356]");

    record Sheet(String name, String part) {}

    final List<Sheet> sheets = new ArrayList<>();
    final List<String> strings = new ArrayList<>();
    int daysBefore1970 = 25_569;
    /** Set by libraries that write formulas without working them out. */
    boolean awaitsCalculation;

    private final Zip zip;
    private final BitSet dateStyles = new BitSet();
    private final BitSet clockStyles = new BitSet();

    Workbook(Zip zip, String main) throws IOException, XMLStreamException {
        this.zip = zip;
        String folder = main.substring(0, main.lastIndexOf('/') + 1);
        Map<String, String> parts = new HashMap<>();
        try (XmlPart xml = open(folder + "_rels/" + main.substring(folder.length()) + ".rels")) {
            while (xml.next()) {
                String target = xml.attribute("Target");
                String part = target.startsWith("/") ? target.substring(1) : folder + target;
                parts.put(xml.attribute("Id"), part);
                if (xml.attribute("Type").endsWith("/sharedStrings") && has(part)) {
                    readStrings(part);
                } else if (xml.attribute("Type").endsWith("/styles") && has(part)) {
                    readStyles(part);
                }
            }
        }
        try (XmlPart xml = open(main)) {
            while (xml.next()) {
                if (xml.is("sheet") && parts.containsKey(xml.attribute("id"))) {
                    sheets.add(new Sheet(xml.attribute("name"), parts.getOrDefault(xml.attribute("id"), "")));
                } else if (xml.is("workbookPr") && xml.flag("date1904")) {
                    daysBefore1970 = 24_107;
                } else if (xml.is("calcPr")) {
                    awaitsCalculation = xml.flag("fullCalcOnLoad");
                }
            }
        }
    }

    XmlPart open(String part) throws IOException, XMLStreamException {
        return new XmlPart(zip.open(
                zip.names().stream().filter(part::equalsIgnoreCase).findFirst().orElse(part)));
    }

    /** Whether a number in this style is a date. A time of day is less than 1. */
    boolean isDate(int style, double value) {
        return dateStyles.get(style) && !(clockStyles.get(style) && value < 1);
    }

    private boolean has(String part) {
        return zip.names().stream().anyMatch(part::equalsIgnoreCase);
    }

    private void readStrings(String part) throws IOException, XMLStreamException {
        try (XmlPart xml = open(part)) {
            while (xml.next()) {
                if (xml.is("si")) {
                    strings.add(xml.richText());
                }
            }
        }
    }

    private void readStyles(String part) throws IOException, XMLStreamException {
        Map<String, String> formats = new HashMap<>();
        try (XmlPart xml = open(part)) {
            while (xml.next()) {
                if (xml.is("numFmt")) {
                    formats.put(xml.attribute("numFmtId"), xml.attribute("formatCode"));
                } else if (xml.is("cellXfs")) {
                    for (int style = 0; xml.nextWithin("cellXfs"); ) {
                        if (xml.is("xf")) {
                            String id = xml.attribute("numFmtId");
                            String format = formats.getOrDefault(id, "");
                            clockStyles.set(
                                    style,
                                    format.isEmpty()
                                            && DATE_OR_CLOCK_ID.matcher(id).matches());
                            dateStyles.set(style++, isDateFormat(id, format));
                        }
                    }
                }
            }
        }
    }

    /** Some programs give their own formats the numbers that only other languages use. */
    private static boolean isDateFormat(String id, String format) {
        return (DATE_ID.matcher(id).matches() && (format.isEmpty() || id.matches("1[4-7]|22")))
                || DATE_FORMAT
                        .matcher(FORMAT_LITERALS.matcher(format).replaceAll(""))
                        .find();
    }
}
