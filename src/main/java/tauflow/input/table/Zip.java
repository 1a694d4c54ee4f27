package tauflow.input.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import tauflow.api.Internal;
import tauflow.cohort.Text;

/** A zip archive, whose files are read where they lie and never written out. */
@Internal
public final class Zip implements Closeable {
    private final ZipFile archive;
    private final Map<String, ZipArchiveEntry> files = new LinkedHashMap<>();

    public Zip(SeekableByteChannel channel) throws IOException {
        try {
            archive = ZipFile.builder().setSeekableByteChannel(channel).get();
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw new IOException("it is a workbook or zip archive that was cut short or is damaged", e);
        }
        Collections.list(archive.getEntries()).stream()
                .filter(entry -> !entry.isDirectory())
                .forEach(entry -> files.put(entry.getName().replace('\\', '/'), entry));
    }

    public List<String> names() {
        return List.copyOf(files.keySet());
    }

    /** A file's content. Its checksum is tested when its end is read. */
    public InputStream open(String name) throws IOException {
        ZipArchiveEntry entry = files.get(name);
        if (entry == null) {
            throw new IOException("it is damaged: its part " + Text.quote(name) + " is absent");
        }
        if (!archive.canReadEntryData(entry)) {
            throw new IOException("it has a password, or an unusual kind of compression. Unpack it first");
        }
        return new CheckedInputStream(
                new Unpacking(archive.getInputStream(entry), entry::getCompressedSize), new CRC32()) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count = super.read(into, offset, length);
                if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new ZipException();
                }
                return count;
            }
        };
    }

    @Override
    public void close() throws IOException {
        archive.close();
    }
}
