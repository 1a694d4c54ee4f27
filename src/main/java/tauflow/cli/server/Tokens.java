package tauflow.cli.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import tauflow.error.UsageException;
import tauflow.input.Tables;
import tauflow.service.HttpSettings;

/** Tokens come from the environment, since any user of a machine can read another's command line. */
final class Tokens {
    private Tokens() {}

    /** The variable's value, or else the text of the file that NAME_FILE names. */
    static Optional<String> named(String variable) {
        Optional<String> token = environment(variable)
                .or(() -> environment(variable + "_FILE").map(Path::of).map(file -> {
                    try {
                        return Files.readString(file).strip();
                    } catch (IOException failure) {
                        throw new UsageException(
                                variable + "_FILE names " + file + ", which cannot be read: "
                                        + Tables.reason(file, failure),
                                failure);
                    }
                }));
        if (token.filter(text -> !text.matches(HttpSettings.TOKEN)).isPresent()) {
            throw new UsageException(
                    variable
                            + " needs at least 16 letters, digits or ._~+/=- and nothing else; make one with: openssl rand -hex 24");
        }
        return token;
    }

    private static Optional<String> environment(String variable) {
        return Optional.ofNullable(System.getenv(variable)).filter(value -> !value.isEmpty());
    }
}
