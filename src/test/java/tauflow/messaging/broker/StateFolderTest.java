package tauflow.messaging.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclFileAttributeView;
import org.junit.jupiter.api.Test;
import tauflow.error.UsageException;

class StateFolderTest {
    @Test
    void withAccessListsOnlyItsUserMayEnterAndNewFilesInheritThat() throws IOException {
        try (FileSystem ntfs = Jimfs.newFileSystem(Configuration.windows().toBuilder()
                .setAttributeViews("basic", "owner", "dos", "acl")
                .setDefaultAttributeValue("owner:owner", "Administrators")
                .build())) {
            Path path = ntfs.getPath("C:\\Users\\Doe, Jane\\state");
            String secret;
            try (StateFolder state = StateFolder.at(path)) {
                secret = state.secret();
            }
            assertThat(Files.getFileAttributeView(path, AclFileAttributeView.class)
                            .getAcl())
                    .allMatch(entry -> entry.flags().contains(AclEntryFlag.FILE_INHERIT)
                            && entry.flags().contains(AclEntryFlag.DIRECTORY_INHERIT))
                    .extracting(AclEntry::principal)
                    .extracting(principal -> principal.getName())
                    .containsExactly("Administrators", System.getProperty("user.name"));
            try (StateFolder again = StateFolder.at(path)) {
                assertThat(again.secret()).isEqualTo(secret);
            }
        }
    }

    @Test
    void aFileSystemThatCannotKeepOthersOutGetsNoData() throws IOException {
        try (FileSystem plain = Jimfs.newFileSystem(Configuration.windows())) {
            Path path = plain.getPath("C:\\state");
            assertThatThrownBy(() -> StateFolder.at(path))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContaining("cannot keep other users out");
            assertThat(path).isEmptyDirectory();
        }
    }
}
