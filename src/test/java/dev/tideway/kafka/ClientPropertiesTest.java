package dev.tideway.kafka;

import static dev.tideway.testing.Inbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.fleet.Strait;
import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;

class ClientPropertiesTest {
  private static KafkaSettings with(Map<String, String> properties) {
    return new KafkaSettings("127.0.0.1:9092", "fleet", 1, Duration.ofSeconds(10), properties);
  }

  @Test
  void noClientOfAWorkerPushesTelemetry() {
    StreamsConfig config = ClientProperties.streams(with(Map.of()), Path.of("unused"));
    assertThat(config.getBoolean(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG)).isFalse();
    assertThat(
            List.of(
                config.getMainConsumerConfigs("group", "id", 1),
                config.getRestoreConsumerConfigs("id"),
                config.getProducerConfigs("id"),
                config.getAdminConfigs("id")))
        .allSatisfy(client -> assertThat(client).containsEntry("enable.metrics.push", false));
  }

  @Test
  void aUsersPropertyDecidesUnlessAGuaranteeRestsOnIt() {
    StreamsConfig config =
        ClientProperties.streams(with(Map.of("linger.ms", "50")), Path.of("unused"));
    assertThat(config.getProducerConfigs("id")).containsEntry("linger.ms", "50");
    for (String key : List.of("acks", "producer.acks", "main.consumer.enable.metrics.push")) {
      assertThatThrownBy(() -> with(Map.of(key, "1"))).hasMessageContaining(key);
    }
  }

  @Test
  void aLoginThatCannotBeParsedIsRefusedWithoutBeingQuoted() {
    String login = PlainLoginModule.class.getName() + " required username=\"tw\" password=";
    Map<String, String> sound =
        Map.of("security.protocol", "sasl_ssl", "sasl.jaas.config", login + "\"open hunter2\";");
    Map<String, String> unquoted =
        Map.of("security.protocol", "sasl_ssl", "sasl.jaas.config", login + "open hunter2;");

    assertThat(with(sound).properties()).isEqualTo(sound);
    assertThatThrownBy(() -> with(unquoted))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("sasl.jaas.config")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @Test
  void aMissingStoreIsNamedIfTlsWouldUseIt() {
    String key = "ssl.truststore.location";

    assertThat(with(Map.of(key, "absent.jks")).properties()).containsKey(key);
    assertThatThrownBy(() -> with(Map.of("security.protocol", "SSL", key, "absent.jks")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(key, "absent.jks");
  }

  @Test
  void aMisspeltKeyIsToldFromAKnownOneAndFromAPlugIns() {
    assertThat(UserProperties.meantBy("security.protocl")).contains("security.protocol");
    assertThat(List.of("security.protocol", "producer.linger.ms", "num.stream.threads", "aws.role"))
        .allMatch(key -> UserProperties.meantBy(key).isEmpty());
  }

  @Test
  void aHostThatIsNotKnownYetIsWaitedFor() throws IOException {
    // Not an address, and in brackets so that Java asks no name server about it.
    KafkaSettings kafka =
        new KafkaSettings("[1:2:3]:9092", "fleet", 1, Duration.ofSeconds(10), Map.of());

    try (Worker worker = Worker.start(kafka, Strait.SETTINGS, update -> {})) {
      eventually()
          .failFast(worker::check)
          .until(() -> worker.fault().orElseThrow().contains("no host name that is known"));
      worker.check();
    }
  }
}
