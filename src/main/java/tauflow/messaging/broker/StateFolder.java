package tauflow.messaging.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import tauflow.error.UsageException;
import tauflow.platform.Folders;
import tauflow.platform.Platform;

/**
 * The embedded broker's data. Cohorts are health data and machines are shared, so only the folder's owner may enter
 * it, and it holds the secret without which the broker admits nobody. One process at a time has it open.
 */
public final class StateFolder implements AutoCloseable {
    /** Formats 1 and 2 open as they are. The mark then keeps out earlier releases, which would misread what this one stores. */
    private static final String FORMAT = "3";

    private static final String TEMPORARY_PREFIX = "tauflow-state-";
    private static final String LOCK = "lock";
    private static final int SECRET_BYTES = 32;

    /** Closing any channel to a file drops this process's lock on it, so a folder held here is never probed. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final boolean temporary;
    private final FileChannel lock;

    private StateFolder(Path path, boolean temporary) throws IOException {
        this.path = path.toRealPath();
        this.temporary = temporary;
        Folders.makePrivate(path);
        if (!HELD.add(this.path)) {
            throw inUse(path);
        }
        lock = FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            release();
            throw inUse(path);
        }
        Path format = path.resolve("format");
        if (!Files.exists(format)) {
            byte[] secret = new byte[SECRET_BYTES];
            new SecureRandom().nextBytes(secret);
            writePrivate("secret", HexFormat.of().formatHex(secret));
        } else if (!Set.of("1", "2", FORMAT).contains(Files.readString(format).strip())) {
            release();
            throw new UsageException("--state " + path + " was written by a later tauflow; upgrade to open it.");
        }
        writePrivate("format", FORMAT);
    }

    private static UsageException inUse(Path path) {
        return new UsageException("--state " + path
                + " is in use by another tauflow. Stop that one, or send the analysis to it with tauflow submit.");
    }

    private void release() throws IOException {
        lock.close();
        HELD.remove(path);
    }

    /** Opens a folder that lasts, and makes it if it is missing or empty. */
    public static StateFolder at(Path path) {
        try {
            Files.createDirectories(path);
            try (Stream<Path> entries = Files.list(path)) {
                boolean ours = Files.exists(path.resolve("format")) && Files.exists(path.resolve("secret"));
                // A first start that was cut short leaves some of these; a fresh volume has the last.
                Set<String> harmless = Set.of(LOCK, "secret", "secret.new", "format.new", "lost+found");
                if (!ours && entries.anyMatch(entry -> !harmless.contains(String.valueOf(entry.getFileName())))) {
                    throw new UsageException("--state " + path
                            + " holds other files. Give a new or empty folder, or one that tauflow made.");
                }
            }
            return new StateFolder(path, false);
        } catch (IOException failure) {
            throw new UsageException("--state " + path + " cannot be used: " + failure, failure);
        }
    }

    /** Makes a folder that {@link #close} removes. Any that a killed run of this user's left behind go first. */
    public static StateFolder temporary() {
        try {
            StateFolder folder = new StateFolder(Files.createTempDirectory(TEMPORARY_PREFIX), true);
            folder.removeAbandoned();
            return folder;
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "cannot make a temporary folder in " + System.getProperty("java.io.tmpdir")
                            + "; set TMPDIR, or pass --state DIR",
                    failure);
        }
    }

    private void removeAbandoned() throws IOException {
        try (DirectoryStream<Path> others = Files.newDirectoryStream(path.getParent(), TEMPORARY_PREFIX + "*")) {
            for (Path other : others) {
                if (!HELD.contains(other) && abandoned(other)) {
                    try {
                        Folders.remove(empty(other));
                    } catch (IOException inUse) {
                        // Another run is removing it, or a virus scanner has it open. That must not stop this one.
                    }
                }
            }
        }
    }

    private boolean abandoned(Path other) {
        try {
            // A live run takes the lock before it writes the format.
            if (!Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(path))
                    || Files.isSymbolicLink(other)
                    || !Files.exists(other.resolve("format"))) {
                return false;
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                return channel.tryLock() != null;
            }
        } catch (IOException | OverlappingFileLockException goneOrNotOurs) {
            return false;
        }
    }

    public Path path() {
        return path;
    }

    public boolean isTemporary() {
        return temporary;
    }

    String secret() throws IOException {
        return Files.readString(path.resolve("secret")).strip();
    }

    /** Writes a file whole or not at all, for the owner alone. */
    void writePrivate(String name, String text) throws IOException {
        Path draft = path.resolve(name + ".new");
        Files.deleteIfExists(draft);
        Folders.makePrivate(Files.createFile(draft));
        Files.writeString(draft, text + "\n");
        Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
    }

    @Override
    public void close() {
        try {
            Path emptied = temporary ? empty(path) : path;
            release();
            if (temporary) {
                Folders.remove(emptied);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    "cannot remove " + path + ", which may hold cohort data; the next run tries again", failure);
        }
    }

    /**
     * Removes all but the files by which a later run would know the folder as abandoned, and returns where it now is.
     * A broker may still be writing in it, but once it is renamed, no new file can appear there.
     */
    private static Path empty(Path folder) throws IOException {
        if (Platform.windows()) {
            // No folder with an open file can be renamed there, so its broker has been stopped first.
            removeData(folder);
            return folder;
        }
        Path moved = folder.resolveSibling(folder.getFileName() + "-gone");
        try {
            Files.move(folder, moved, StandardCopyOption.ATOMIC_MOVE);
        } catch (NoSuchFileException alreadyGone) {
            return moved;
        }
        // A file in its place stops the broker from making the folder anew, with wider permissions.
        Files.createFile(folder);
        try {
            removeData(moved);
        } finally {
            Files.deleteIfExists(folder);
        }
        return moved;
    }

    private static void removeData(Path folder) throws IOException {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                if (!Set.of(LOCK, "format").contains(entry.getFileName().toString())) {
                    Folders.remove(entry);
                }
            }
        }
    }
}
