package dev.tideway.kafka;

import dev.tideway.format.BadInputException;
import java.io.File;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the mistakes in a user's Kafka properties that Kafka would pass over or report badly. */
final class UserProperties {
  private static final Logger LOG = LoggerFactory.getLogger(UserProperties.class);

  /** A key this close to one of Kafka's is a slip; one further off may be a plug-in's. */
  private static final int SLIP_DISTANCE = 2;

  /** The guarantees rest on these, with whatever client's prefix. */
  private static final Set<String> RESERVED =
      Set.of(
          StreamsConfig.ENABLE_METRICS_PUSH_CONFIG,
          StreamsConfig.TOPOLOGY_DESCRIPTION_PUSH_ENABLED_CONFIG,
          "acks",
          "application.id",
          "auto.offset.reset",
          "bootstrap.servers",
          "enable.auto.commit",
          "enable.idempotence",
          "group.id",
          "isolation.level",
          "processing.guarantee",
          "transactional.id");

  private static final List<String> STORES =
      List.of(SslConfigs.SSL_TRUSTSTORE_LOCATION_CONFIG, SslConfigs.SSL_KEYSTORE_LOCATION_CONFIG);

  private UserProperties() {}

  static void check(Map<String, String> properties) {
    for (String key : properties.keySet()) {
      if (RESERVED.stream().anyMatch(name -> key.equals(name) || key.endsWith("." + name))) {
        throw new BadInputException(
            "the Kafka property " + key + " is set by Tideway; remove it from the file");
      }
      meantBy(key)
          .ifPresent(meant -> LOG.warn("Kafka has no property {}; did you mean {}?", key, meant));
    }
    String protocol = properties.getOrDefault("security.protocol", "").toUpperCase(Locale.ROOT);
    String login = properties.get(SaslConfigs.SASL_JAAS_CONFIG);
    if (protocol.startsWith("SASL") && login != null) {
      checkLogin(login);
    }
    for (String key : STORES) {
      String file = properties.get(key);
      if (protocol.endsWith("SSL") && file != null && !new File(file).canRead()) {
        throw new BadInputException(
            "the Kafka property %s names \"%s\", which cannot be read".formatted(key, file));
      }
    }
  }

  /** The property that a key is a slip for, if it is one. */
  static Optional<String> meantBy(String key) {
    Set<String> known =
        Stream.of(
                AdminClientConfig.configNames(),
                ConsumerConfig.configNames(),
                ProducerConfig.configNames(),
                StreamsConfig.configDef().names())
            .flatMap(Set::stream)
            .collect(Collectors.toSet());
    LevenshteinDistance distance = new LevenshteinDistance(SLIP_DISTANCE);
    return known.contains(key)
        ? Optional.empty()
        : known.stream()
            .filter(name -> distance.apply(key, name) >= 0)
            .min(Comparator.comparing((String name) -> distance.apply(key, name)));
  }

  private static void checkLogin(String login) {
    try {
      JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)));
    } catch (IllegalArgumentException | KafkaException e) {
      // Kafka's own message quotes the word at which it stopped, which may be the password.
      throw new BadInputException(
          "the Kafka property sasl.jaas.config must name one login module that Kafka allows, with"
              + " plain spaces and quotes, as in: MODULE required username=\"NAME\" password=\"PASSWORD\";");
    }
  }
}
