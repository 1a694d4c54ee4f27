package tauflow.cli.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import tauflow.compare.Interval;
import tauflow.compare.study.Journal;
import tauflow.error.DataException;
import tauflow.error.UsageException;

/** A study's finished replicates, as a line of JSON each. */
final class JournalFile implements Journal, AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Path file;
    private final FileChannel channel;
    private final Map<Place, List<Interval>> saved = new ConcurrentHashMap<>();

    private JournalFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    static JournalFile open(Path folder) {
        Path file = folder.resolve("replicates.jsonl");
        try {
            Files.createDirectories(folder);
            FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            try {
                JournalFile journal = new JournalFile(file, channel);
                journal.load();
                return journal;
            } catch (IOException | RuntimeException failure) {
                channel.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw new UsageException("--out: cannot use " + file + ": " + failure, failure);
        }
    }

    @Override
    public Optional<List<Interval>> find(String trial, int replicate) {
        return Optional.ofNullable(saved.get(new Place(trial, replicate)));
    }

    @Override
    public synchronized void keep(String trial, int replicate, List<Interval> intervals) {
        try {
            ByteBuffer line = UTF_8.encode(JSON.writeValueAsString(new Entry(trial, replicate, intervals)) + "\n");
            while (line.hasRemaining()) {
                channel.write(line);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write " + file + ": " + failure.getMessage(), failure);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private void load() throws IOException {
        if (channel.tryLock() == null) {
            throw new UsageException("--out: another study is writing " + file);
        }
        // Read through the channel: closing any other handle on the file would release the lock.
        byte[] bytes = Channels.newInputStream(channel).readAllBytes();
        int end = bytes.length;
        while (end > 0 && bytes[end - 1] != '\n') {
            end--;
        }
        List<String> lines = new String(bytes, 0, end, UTF_8).lines().toList();
        for (int line = 0; line < lines.size(); line++) {
            try {
                JsonNode tree = JSON.readTree(lines.get(line));
                for (JsonNode interval : tree.path("intervals")) {
                    // Release 0.2 saved no sd.
                    if (interval instanceof ObjectNode old && !old.has("sd")) {
                        old.put("sd", Double.NaN);
                    }
                }
                Entry entry = JSON.readerFor(Entry.class)
                        .with(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
                        .with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                        .readValue(tree.toString());
                saved.put(new Place(entry.trial(), entry.replicate()), entry.intervals());
            } catch (JsonProcessingException failure) {
                throw new DataException(file + ", line " + (line + 1) + ": this is not a saved replicate", failure);
            }
        }
        // An interrupted study may have left half a line.
        channel.truncate(end);
    }

    private record Place(String trial, int replicate) {}

    record Entry(String trial, int replicate, List<Interval> intervals) {}
}
