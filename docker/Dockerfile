# From the project's root: docker build -f docker/Dockerfile -t tideway .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY pom.xml LICENSE NOTICE ./
COPY .mvn .mvn
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 \
    mvn -B -q -Dquick -Dmaven.test.skip=true package && mv target/tideway-*.jar target/tideway.jar

FROM eclipse-temurin:17-jre-jammy
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin tideway \
    && install -d -o tideway -g tideway /data
COPY --from=build /src/target/lib /opt/tideway/lib
COPY --from=build /src/target/tideway.jar /opt/tideway/
COPY tideway LICENSE NOTICE /opt/tideway/
COPY config/tideway.yaml /opt/tideway/config/

# A container's ports are reached from outside it, so the service will not start until it is given
# an HTTP token, and either an outside broker or a file of users.
ENV TIDEWAY_SERVICE_DATA=/data \
    TIDEWAY_HTTP_HOST=0.0.0.0 \
    TIDEWAY_HTTP_PORT=8080 \
    TIDEWAY_BROKER_HOST=0.0.0.0 \
    TIDEWAY_JAVA_OPTS=-XX:MaxRAMPercentage=70
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 1883 8080
# With http.certFile the port speaks HTTPS, under a name that is not 127.0.0.1.
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
    CMD curl -fsS "http://127.0.0.1:$TIDEWAY_HTTP_PORT/health" \
    || curl -fsSk "https://127.0.0.1:$TIDEWAY_HTTP_PORT/health" || exit 1
ENTRYPOINT ["/opt/tideway/tideway"]
CMD ["serve"]
