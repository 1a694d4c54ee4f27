package tauflow.service;

import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Factory;
import jakarta.inject.Singleton;
import tauflow.messaging.BlobStore;
import tauflow.messaging.Cluster;
import tauflow.messaging.Sender;

/** The Kafka clients that a process's services share. */
@Factory
final class KafkaClients {
    @Singleton
    @Bean(preDestroy = "close")
    Sender sender(Cluster cluster) {
        return new Sender(cluster);
    }

    @Singleton
    @Bean(preDestroy = "close")
    BlobStore blobs(Cluster cluster, Sender sender) {
        return new BlobStore(cluster, sender);
    }
}
