package tauflow.cli.server;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tauflow.analysis.Yaml;
import tauflow.cohort.Text;
import tauflow.error.UsageException;
import tauflow.service.HttpSettings;
import tauflow.service.NamedToken;
import tauflow.service.http.ApiClient;

/** Tokens come from the environment, since any user of a machine can read another's command line. */
final class Tokens {
    private Tokens() {}

    static Optional<String> named(String variable) {
        return secret(variable).map(token -> valid(token, variable));
    }

    /** The variable's value, or else the text of the file that NAME_FILE names. */
    static Optional<String> secret(String variable) {
        return environment(variable)
                .or(() -> environment(variable + "_FILE")
                        .map(Path::of)
                        .map(file -> TextFiles.read(file, variable + "_FILE").strip()));
    }

    /** The tokens of a file in which each name has a token, and the datasets that it may read and write. */
    static List<NamedToken> byDataset(Path file) {
        String shape = "--tokens: each entry must look like anna: {token: …, read: [trial], write: [registry]}";
        Object yaml;
        try {
            yaml = Yaml.parse(TextFiles.read(file, "--tokens"), "--tokens");
        } catch (UsageException malformed) {
            // The parser's own words could quote a token.
            throw new UsageException(Files.isReadable(file) ? shape : String.valueOf(malformed.getMessage()));
        }
        if (!(yaml instanceof Map<?, ?> entries) || entries.isEmpty()) {
            throw new UsageException(shape);
        }
        List<NamedToken> tokens = new ArrayList<>();
        entries.forEach((name, entry) -> {
            if (!(entry instanceof Map<?, ?> fields)
                    || !Set.of("token", "read", "write").containsAll(fields.keySet())
                    || !(fields.get("token") instanceof String token)) {
                throw new UsageException(shape);
            }
            tokens.add(new NamedToken(
                    Text.brief(name.toString()),
                    valid(token, "--tokens: each token"),
                    datasets(fields.get("read")),
                    datasets(fields.get("write"))));
        });
        return tokens;
    }

    private static Set<String> datasets(@Nullable Object yaml) {
        Stream<?> names = yaml instanceof List<?> list ? list.stream() : Stream.ofNullable(yaml);
        return names.map(name -> ApiClient.validName(name instanceof String text ? text : ""))
                .collect(Collectors.toSet());
    }

    private static String valid(String token, String what) {
        if (!token.matches(HttpSettings.TOKEN)) {
            throw new UsageException(
                    what
                            + " needs at least 16 letters, digits or ._~+/=- and nothing else; make one with: openssl rand -hex 24");
        }
        return token;
    }

    private static Optional<String> environment(String variable) {
        return Optional.ofNullable(System.getenv(variable)).filter(value -> !value.isEmpty());
    }
}
