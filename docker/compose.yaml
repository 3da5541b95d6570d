# Tideway with Mosquitto and Prometheus. Run ./credentials once, then: docker compose up --build
# Every port is published on this machine's loopback only; docs/operations.md says how to open them.

services:
  tideway: &tideway
    # No image name: bridge and worker inherit this, and two builds at once cannot share a tag.
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    stop_grace_period: 30s
    read_only: true
    tmpfs: ["/tmp:exec"] # Netty and Kafka unpack native libraries there.
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on: [mosquitto]
    environment: &environment
      TIDEWAY_MQTT_BROKER: tcp://mosquitto:1883
      TIDEWAY_MQTT_USERNAME: tideway
      TIDEWAY_MQTT_PASSWORD_FILE: /run/secrets/mqtt-password
      TIDEWAY_HTTP_VIEWER_TOKEN_FILE: /run/secrets/viewer-token
      TIDEWAY_HTTP_OPERATOR_TOKEN_FILE: /run/secrets/operator-token
      TIDEWAY_HTTP_ALLOWED_HOSTS: tideway
    secrets: [mqtt-password, viewer-token, operator-token]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["tideway:/data"]

  mosquitto:
    image: eclipse-mosquitto:2.0
    restart: unless-stopped
    secrets: [mosquitto-users]
    ports: ["127.0.0.1:1883:1883"]
    volumes:
      - ./mosquitto/mosquitto.conf:/mosquitto/config/mosquitto.conf:ro
      - ./mosquitto/acl:/mosquitto/config/acl:ro
      - mosquitto:/mosquitto/data

  prometheus:
    image: prom/prometheus:v2.53.0
    restart: unless-stopped
    secrets: [viewer-token]
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - prometheus:/prometheus

  # In place of tideway: docker compose --profile kafka up --build bridge worker prometheus
  # The bridge locks the same volume, so the two can never steer the fleet at once.
  bridge:
    <<: *tideway
    profiles: [kafka]
    command: [bridge]
    depends_on: [mosquitto, kafka]
    environment:
      <<: *environment
      TIDEWAY_KAFKA_BOOTSTRAP: kafka:9092
    networks:
      default: {aliases: [tideway]}
      kafka: {}

  worker:
    <<: *tideway
    profiles: [kafka]
    deploy: {replicas: 2}
    depends_on: [kafka]
    environment:
      TIDEWAY_KAFKA_BOOTSTRAP: kafka:9092
      TIDEWAY_HTTP_HOST: 127.0.0.1
      TIDEWAY_JAVA_OPTS: -Xmx2g
    secrets: []
    ports: []
    volumes: []
    networks: [kafka]

  # One node with no replica and no password, on a network that only the bridge and workers join.
  kafka:
    image: apache/kafka:4.4.0
    profiles: [kafka]
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    volumes: ["kafka:/var/lib/kafka/data"]
    networks: [kafka]

networks:
  kafka: {internal: true}

secrets:
  mqtt-password: {file: secrets/mqtt-password}
  mosquitto-users: {file: secrets/mosquitto-users}
  viewer-token: {file: secrets/viewer-token}
  operator-token: {file: secrets/operator-token}

volumes:
  tideway:
  mosquitto:
  prometheus:
  kafka:
