package tauflow.messaging;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.jspecify.annotations.Nullable;

/** A client's failure, in words that name the cause and the remedy, and as a type that says whether to try again. */
final class KafkaErrors {
    private static final String TRUSTSTORE = "ssl.truststore.location";
    private static final String KEYSTORE = "ssl.keystore.location";

    private final Connection connection;

    KafkaErrors(Connection connection) {
        this.connection = connection;
    }

    /**
     * Translates the failure of a request.
     *
     * @param right what the call needed, as an ACL names it
     * @param topic what it needed that on, for a failure that does not say
     */
    RuntimeException translate(Throwable failure, String right, String topic) {
        if (failure instanceof RetriableException) {
            return new UnreachableException(
                    "Kafka at " + connection.servers() + " does not answer. Check that enough of its brokers are up,"
                            + " the address in --kafka, and the TLS and SASL settings in --kafka-config.",
                    failure);
        }
        return new IllegalStateException(
                "Kafka at " + connection.servers() + " " + refusal(causes(failure), right, topic), failure);
    }

    private String refusal(List<Throwable> causes, String right, String topic) {
        String grant = "; tauflow kafka-setup prints the ACLs that each role needs";
        for (Throwable cause : causes) {
            if (cause instanceof GroupAuthorizationException denied) {
                return "denies this client Read on the group " + denied.groupId() + grant;
            }
            if (cause instanceof AuthorizationException) {
                String topics = cause instanceof TopicAuthorizationException denied
                                && !denied.unauthorizedTopics().isEmpty()
                        ? String.join(", ", new TreeSet<>(denied.unauthorizedTopics()))
                        : topic;
                return "denies this client " + right + " on the topic " + topics + grant;
            }
            if (cause instanceof SaslAuthenticationException) {
                return "refused the login (" + cause.getMessage()
                        + "); check sasl.mechanism and sasl.jaas.config in --kafka-config";
            }
            if (cause instanceof SslAuthenticationException) {
                return causes.stream()
                                .anyMatch(deeper -> deeper instanceof CertPathBuilderException
                                        || deeper instanceof CertPathValidatorException)
                        ? "has a certificate that "
                                + connection.client().getOrDefault(TRUSTSTORE, "the truststore in use")
                                + " does not trust (" + rootMessage(causes) + "); set " + TRUSTSTORE
                                + " in --kafka-config to a store with the authority that signed it"
                        : "failed the TLS handshake (" + rootMessage(causes)
                                + "); check that its certificate names that host, and the ssl settings in --kafka-config";
            }
        }
        return "refused " + right + " on the topic " + topic + ": " + rootMessage(causes)
                + (right.equals("Create") && refusesSettings(causes.get(0))
                        ? "; give values that it accepts with --topic-config, --partitions or --replication"
                        : "");
    }

    static boolean refusesSettings(@Nullable Throwable failure) {
        return failure instanceof PolicyViolationException
                || failure instanceof InvalidRequestException
                // Denied rights and failed logins are subclasses of this one.
                || (failure != null && failure.getClass() == InvalidConfigurationException.class);
    }

    /** Translates a failure to create a client, which reads its files and properties. */
    RuntimeException misconfigured(Throwable failure) {
        List<Throwable> causes = causes(failure);
        String reason = rootMessage(causes);
        if (reason.matches("(?s).*(No LoginModule found|could not be found).*")) {
            reason += "; name the jar that holds it with --kafka-plugins";
        }
        for (String store : List.of(TRUSTSTORE, KEYSTORE)) {
            String file = connection.client().get(store);
            if (file != null && causes.stream().anyMatch(cause -> message(cause).contains(file))) {
                reason = store + " is " + file + ", which "
                        + (Files.isReadable(Path.of(file))
                                ? "does not open with its type and password (" + rootMessage(causes) + ")"
                                : "is missing or may not be read");
            }
        }
        return new IllegalStateException(
                "cannot connect to Kafka at " + connection.servers() + ": " + reason
                        + ". Check --kafka and --kafka-config.",
                failure);
    }

    private static List<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).toList();
    }

    private static String rootMessage(List<Throwable> causes) {
        return message(causes.get(causes.size() - 1));
    }

    private static String message(Throwable failure) {
        return requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
