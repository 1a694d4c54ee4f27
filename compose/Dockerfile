# Build from the repository's root: docker build -f compose/Dockerfile -t tauflow:0.4.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN mvn -B -q -Dmaven.test.skip=true package \
    && mkdir /opt/tauflow \
    && tar -xzf target/tauflow-*.tar.gz --strip-components=1 -C /opt/tauflow

FROM eclipse-temurin:17-jdk
COPY --from=build /opt/tauflow /opt/tauflow
ENV XDG_CACHE_HOME=/opt/tauflow/cache
# The first start makes the class-data archive, so that no container has to.
RUN /opt/tauflow/bin/tauflow --version \
    && chmod -R a+rX /opt/tauflow \
    && useradd --uid 10001 --create-home tauflow
USER 10001
WORKDIR /home/tauflow
EXPOSE 8080
ENTRYPOINT ["/opt/tauflow/bin/tauflow"]
CMD ["serve"]
