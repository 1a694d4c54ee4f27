package tauflow.platform;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.DosFileAttributeView;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import tauflow.api.Internal;

/** Making folders private and removing them, on any kind of file system. */
@Internal
public final class Folders {
    private Folders() {}

    /**
     * Lets only its owner use a file or folder: by its mode, or on Windows by an access list that a folder's new
     * contents inherit.
     *
     * @throws IOException also where the file system has neither
     */
    public static void makePrivate(Path path) throws IOException {
        boolean folder = Files.isDirectory(path);
        PosixFileAttributeView modes = Files.getFileAttributeView(path, PosixFileAttributeView.class);
        AclFileAttributeView access = Files.getFileAttributeView(path, AclFileAttributeView.class);
        if (modes != null) {
            modes.setPermissions(PosixFilePermissions.fromString(folder ? "rwx------" : "rw-------"));
        } else if (access != null) {
            access.setAcl(owners(path, access).stream()
                    .map(owner -> AclEntry.newBuilder()
                            .setType(AclEntryType.ALLOW)
                            .setPrincipal(owner)
                            .setPermissions(AclEntryPermission.values())
                            .setFlags(
                                    folder
                                            ? Set.of(AclEntryFlag.FILE_INHERIT, AclEntryFlag.DIRECTORY_INHERIT)
                                            : Set.of())
                            .build())
                    .toList());
        } else {
            throw new IOException("its file system cannot keep other users out");
        }
    }

    /** What an administrator's console makes belongs to the group, and the same user must get in from any other. */
    private static List<UserPrincipal> owners(Path path, AclFileAttributeView access) throws IOException {
        Set<UserPrincipal> owners = new LinkedHashSet<>(List.of(access.getOwner()));
        try {
            owners.add(path.getFileSystem()
                    .getUserPrincipalLookupService()
                    .lookupPrincipalByName(System.getProperty("user.name")));
        } catch (IOException domainOutOfReach) {
            // The owner is then the only one.
        }
        return List.copyOf(owners);
    }

    /** Removes a file, or a folder with all in it. What is already gone is no fault, and links are not followed. */
    public static void remove(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
                for (Path entry : entries) {
                    remove(entry);
                }
            } catch (NoSuchFileException gone) {
                return;
            }
        }
        try {
            Files.deleteIfExists(path);
        } catch (AccessDeniedException denied) {
            // Windows keeps a read-only file, as Kafka's snapshots and the JVM's archives are.
            DosFileAttributeView flags =
                    Files.getFileAttributeView(path, DosFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
            if (flags == null || !Platform.windows()) {
                throw denied;
            }
            flags.setReadOnly(false);
            Files.deleteIfExists(path);
        }
    }
}
