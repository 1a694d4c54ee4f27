package tauflow.cli.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tauflow.error.UsageException;
import tauflow.service.NamedToken;

class TokensTest {
    @TempDir
    Path folder;

    private List<NamedToken> read(String text) throws IOException {
        return Tokens.byDataset(Files.writeString(folder.resolve("tokens.yaml"), text));
    }

    @Test
    void eachNameHasItsTokenAndItsDatasets() throws IOException {
        assertThat(read("anna: {token: secret-0123456789, read: [trial, pilot], write: registry}"))
                .containsExactly(
                        new NamedToken("anna", "secret-0123456789", Set.of("trial", "pilot"), Set.of("registry")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "anna: secret-0123456789",
                "anna: {token: secret}",
                "anna: {token: secret-0123456789, writes: [registry]}",
                "anna: {token: secret-0123456789"
            })
    void aMistakeIsRefusedWithoutQuotingAToken(String text) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("--tokens")
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }
}
