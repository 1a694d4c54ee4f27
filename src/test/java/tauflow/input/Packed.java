package tauflow.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Zip archives and workbooks written out in a test. */
final class Packed {
    private Packed() {}

    static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                out.putNextEntry(new ZipEntry(file.getKey()));
                out.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }

    /** A strict workbook with no styles, headed id, wave, z, y. Its one row has this cell for z. */
    static byte[] workbook(String cell, String afterRows) throws IOException {
        String header = Stream.of("id", "wave", "z", "y")
                .map(name -> "<c t='inlineStr'><is><t>" + name + "</t></is></c>")
                .collect(Collectors.joining());
        String namespace = " xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main'";
        return zip(Map.of(
                "xl/workbook.xml",
                ("<workbook" + namespace + " xmlns:r='r'><sheets><sheet name='S' r:id='a'/></sheets>"
                                + "<calcPr fullCalcOnLoad='1'/></workbook>")
                        .getBytes(UTF_8),
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='/xl/s.xml'/></Relationships>".getBytes(UTF_8),
                "xl/s.xml",
                ("<worksheet" + namespace + "><sheetData><row>" + header + "</row><row><c><v>1</v></c><c><v>0</v></c>"
                                + cell + "<c><v>5</v></c></row></sheetData>" + afterRows + "</worksheet>")
                        .getBytes(UTF_8)));
    }
}
