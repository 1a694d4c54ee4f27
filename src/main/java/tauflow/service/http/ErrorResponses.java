package tauflow.service.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import jakarta.inject.Singleton;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tauflow.cohort.Text;
import tauflow.error.DataException;
import tauflow.error.UsageException;
import tauflow.messaging.UnreachableException;
import tauflow.service.HttpSettings;
import tauflow.service.Notices;
import tauflow.service.ingest.ConflictException;
import tauflow.service.ingest.NoSuchAnalysisException;
import tauflow.service.ingest.shared.NoSuchDatasetException;

/** Gives every failure, ours or the framework's, a status and the API's one shape of error. */
@Singleton
final class ErrorResponses
        implements ExceptionHandler<RuntimeException, HttpResponse<?>>, ErrorResponseProcessor<byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorResponses.class);

    private final HttpSettings settings;

    ErrorResponses(HttpSettings settings) {
        this.settings = settings;
    }

    @Override
    @SuppressWarnings("rawtypes") // As the interface has it.
    public HttpResponse<?> handle(HttpRequest request, RuntimeException failure) {
        if (failure instanceof UsageException) {
            return Replies.error(HttpStatus.BAD_REQUEST, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof DataException) {
            return Replies.error(HttpStatus.UNPROCESSABLE_ENTITY, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof ForbiddenException) {
            return Replies.error(HttpStatus.FORBIDDEN, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof NoSuchAnalysisException || failure instanceof NoSuchDatasetException) {
            return Replies.error(HttpStatus.NOT_FOUND, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof ConflictException) {
            return Replies.error(HttpStatus.CONFLICT, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof UnreachableException) {
            return Replies.error(HttpStatus.SERVICE_UNAVAILABLE, String.valueOf(failure.getMessage()));
        }
        LOG.warn("{} failed: {}", request.getMethodName(), Text.safe(Notices.explain(failure)));
        LOG.debug("its cause", failure);
        return Replies.error(HttpStatus.INTERNAL_SERVER_ERROR, Notices.explain(failure));
    }

    @Override
    public MutableHttpResponse<byte[]> processResponse(ErrorContext context, MutableHttpResponse<?> response) {
        HttpStatus status = response.getStatus();
        if (status == HttpStatus.REQUEST_ENTITY_TOO_LARGE) {
            return Replies.tooLarge(settings);
        }
        String message = switch (status) {
            case NOT_FOUND ->
                "there is no such route here; /openapi.yaml lists them, and those under /analyses and /datasets need the ingest or dashboard role";
            case UNSUPPORTED_MEDIA_TYPE ->
                "an upload must be multipart/form-data, and the body of forget application/json";
            default ->
                context.getErrors().stream()
                        .map(error -> error.getMessage())
                        .findFirst()
                        .orElse(status.getReason());
        };
        return Replies.error(status, message);
    }
}
