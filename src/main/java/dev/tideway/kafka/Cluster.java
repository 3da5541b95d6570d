package dev.tideway.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_MS_CONFIG;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates a fleet's topics, and keeps an eye on the brokers and on the workers' group. */
final class Cluster implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);
  private static final String WEEK_MS = Long.toString(Duration.ofDays(7).toMillis());
  private static final String HOUR_MS = Long.toString(Duration.ofHours(1).toMillis());

  /** Small segments, because compaction spares the open one and every start reads all of it. */
  static final Map<String, String> COMPACTED =
      Map.of(
          CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT,
          MAX_MESSAGE_BYTES_CONFIG, Integer.toString(ClientProperties.MAX_RECORD_BYTES),
          SEGMENT_BYTES_CONFIG, Integer.toString(64 << 20),
          SEGMENT_MS_CONFIG, HOUR_MS,
          DELETE_RETENTION_MS_CONFIG, WEEK_MS);

  private final KafkaSettings kafka;
  private volatile @Nullable Admin client;
  private volatile @Nullable String fault;
  private volatile int workers;

  Cluster(KafkaSettings kafka) {
    this.kafka = kafka;
    this.fault = "not yet connected to " + kafka;
  }

  /** Waits for Kafka, creates the topics that are missing, and counts the outputs' partitions. */
  int prepare() throws InterruptedException, ExecutionException {
    // A client cannot be made until then, and a container's name is unknown until it has started.
    while (kafka.hosts().stream().noneMatch(Cluster::isKnown)) {
      waitFor(kafka + " has no host name that is known here");
      Thread.sleep(BETWEEN_LOOKS.toMillis());
    }
    client = ClientProperties.admin(kafka);
    while (true) {
      try {
        Set<String> existing = admin().listTopics().names().get();
        create(topics().stream().filter(topic -> !existing.contains(topic.name())).toList());
        List<String> names = topics().stream().map(NewTopic::name).toList();
        var found = admin().describeTopics(names).allTopicNames().get();
        reached();
        return Objects.requireNonNull(found.get(kafka.outputs())).partitions().size();
      } catch (ExecutionException e) {
        missed(e);
        Thread.sleep(BETWEEN_LOOKS.toMillis());
      }
    }
  }

  private static boolean isKnown(String host) {
    try {
      return InetAddress.getAllByName(host).length > 0;
    } catch (UnknownHostException e) {
      return false;
    }
  }

  private Admin admin() {
    return Objects.requireNonNull(client);
  }

  private List<NewTopic> topics() {
    Map<String, String> inputs =
        Map.of(
            CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE,
            RETENTION_MS_CONFIG, WEEK_MS,
            MAX_MESSAGE_BYTES_CONFIG, Integer.toString(ClientProperties.MAX_RECORD_BYTES));
    // Errors share one key, and so do a vehicle's measurements: readers need time to see each.
    Map<String, String> outputs = new HashMap<>(COMPACTED);
    outputs.put(MIN_COMPACTION_LAG_MS_CONFIG, Long.toString(Duration.ofMinutes(5).toMillis()));
    Map<String, String> sea = new HashMap<>(COMPACTED);
    sea.put(MIN_COMPACTION_LAG_MS_CONFIG, HOUR_MS);
    sea.remove(MAX_MESSAGE_BYTES_CONFIG);
    return List.of(
        topic(kafka.inputs(), kafka.partitions(), inputs),
        topic(kafka.outputs(), kafka.partitions(), outputs),
        topic(kafka.sea(), 1, sea));
  }

  private static NewTopic topic(String name, int partitions, Map<String, String> configs) {
    return new NewTopic(name, Optional.of(partitions), Optional.empty()).configs(configs);
  }

  private void create(List<NewTopic> topics) throws InterruptedException, ExecutionException {
    for (KafkaFuture<Void> creation : admin().createTopics(topics).values().values()) {
      try {
        creation.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  /** Once prepared, keeps {@link #fault} and {@link #workers} up to date until interrupted. */
  void watch() throws InterruptedException, ExecutionException {
    while (true) {
      try {
        var groups = admin().describeConsumerGroups(List.of(kafka.name())).all().get();
        workers = Objects.requireNonNull(groups.get(kafka.name())).members().size();
        reached();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof GroupIdNotFoundException) {
          workers = 0;
          reached();
        } else {
          missed(e);
        }
      }
      Thread.sleep(BETWEEN_LOOKS.toMillis());
    }
  }

  private void reached() {
    if (fault != null) {
      LOG.info("Connected to {}", kafka);
    }
    fault = null;
  }

  /** Throws whatever waiting cannot mend, such as a wrong password. */
  private void missed(ExecutionException failure) throws ExecutionException {
    if (!(failure.getCause() instanceof RetriableException)) {
      throw failure;
    }
    LOG.debug("The cause in full", failure);
    waitFor(kafka + " does not answer");
  }

  private void waitFor(String cause) {
    if (!cause.equals(fault)) {
      LOG.warn("Trying again: {}", cause);
    }
    fault = cause;
  }

  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  int workers() {
    return workers;
  }

  @Override
  public void close() {
    if (client != null) {
      admin().close(Duration.ZERO);
    }
  }
}
