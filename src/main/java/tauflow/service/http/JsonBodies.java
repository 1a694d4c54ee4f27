package tauflow.service.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Primary;
import io.micronaut.context.annotation.Replaces;
import io.micronaut.jackson.ObjectMapperFactory;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import tauflow.results.SummaryJson;

/** Has the records that routes return written as {@code summary.json} is. */
@Factory
final class JsonBodies {
    @Singleton
    @Primary
    @Named("json")
    @Replaces(value = ObjectMapper.class, factory = ObjectMapperFactory.class)
    ObjectMapper mapper() {
        return SummaryJson.mapper();
    }
}
