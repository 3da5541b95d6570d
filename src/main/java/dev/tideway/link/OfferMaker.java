package dev.tideway.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.export.WrittenWaypoints;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Offer;
import dev.tideway.format.message.OrdersSummary;
import dev.tideway.format.text.JsonValue;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes offers of the service's answers to one vehicle, and knows how old they are. A fix's time
 * need not be the wall clock's, so orders age by both: by the fixes that follow theirs, and by how
 * long the link has known of theirs.
 */
final class OfferMaker {
  /** Fixes this close count as one report: the calls of one surfacing, say. */
  private static final Duration SAME_REPORT = Duration.ofMinutes(2);

  /** Orders that just miss one surfacing are still good at the next. */
  private static final int REFRESHES_GOOD = 2;

  private final ExportFormat format;
  private final @Nullable Duration staleAfter;
  private @Nullable Instant lastFix;
  private Instant answeredFix = Instant.EPOCH;
  private Instant firstAnsweredAt = Instant.EPOCH;
  private ServiceAnswer lastAnswer = ServiceAnswer.NONE;
  private @Nullable Offer lastOffer;

  OfferMaker(ExportFormat format, @Nullable Duration staleAfter) {
    this.format = format;
    this.staleAfter = staleAfter;
  }

  void heard(Instant fixTime) {
    lastFix = fixTime;
  }

  @Nullable Instant lastFix() {
    return lastFix;
  }

  /** Empty if there are no orders, or none that this vehicle could be sent now. */
  Optional<Offer> from(ServiceAnswer answer, Instant now) {
    if (!answer.equals(lastAnswer)) {
      lastOffer = make(answer, now).orElse(null);
      lastAnswer = answer;
    }
    return Optional.ofNullable(lastOffer).filter(offer -> !isBehind(offer) && !isStale(offer, now));
  }

  private Optional<Offer> make(ServiceAnswer answer, Instant now) {
    GuidanceMessage guidance = answer.guidance();
    OrdersSummary summary = answer.summary();
    // Orders that only stand from an earlier fix would send a vehicle back if they went again.
    Instant fixTime =
        summary != null ? summary.fixTime() : guidance == null ? null : guidance.fixTime();
    if (guidance == null || fixTime == null) {
      return Optional.empty();
    }
    if (!fixTime.equals(answeredFix)) {
      answeredFix = fixTime;
      firstAnsweredAt = now.truncatedTo(ChronoUnit.SECONDS);
    }
    if (summary == null || !summary.isIn(format)) {
      return Optional.empty();
    }
    Duration goodFor = goodFor(summary);
    String hazard = String.valueOf(guidance.ordersDanger() != null);
    String id = String.join(" ", summary.id(), summary.missionId(), fixTime.toString(), hazard);
    return answer
        .matchingFile()
        .map(
            file ->
                new Offer(
                    OrdersSummary.idOf(id.getBytes(UTF_8)),
                    file,
                    WrittenWaypoints.in(format, file),
                    summary.missionId(),
                    Objects.requireNonNullElse(guidance.forecastId(), ""),
                    fixTime,
                    goodFor,
                    firstAnsweredAt.plus(goodFor),
                    guidance.warnings(),
                    guidance.ordersDanger(),
                    null));
  }

  private Duration goodFor(OrdersSummary summary) {
    return Objects.requireNonNullElse(
        staleAfter, Duration.ofSeconds((long) Math.ceil(REFRESHES_GOOD * summary.refreshS())));
  }

  boolean isStale(Offer offer, Instant now) {
    return now.isAfter(offer.staleAt())
        || (lastFix != null && lastFix.isAfter(offer.fixTime().plus(offer.goodFor())));
  }

  /** Whether the vehicle has reported again since, so that better orders are on their way. */
  private boolean isBehind(Offer offer) {
    return lastFix != null && lastFix.isAfter(offer.fixTime().plus(sameReport(offer.goodFor())));
  }

  /**
   * Whether newer orders differ from older ones only in answering a slightly later fix. Were those
   * to replace them, a vehicle that reports often could never be approved in time.
   */
  static boolean merelyFollows(Offer newer, Offer older) {
    return newer.fixTime().isAfter(older.fixTime())
        && !newer.fixTime().isAfter(older.fixTime().plus(sameReport(older.goodFor())))
        && newer.missionId().equals(older.missionId())
        && newer.forecastId().equals(older.forecastId())
        && newer.warnings().equals(older.warnings());
  }

  private static Duration sameReport(Duration goodFor) {
    Duration quarter = goodFor.dividedBy(4);
    return quarter.compareTo(SAME_REPORT) < 0 ? quarter : SAME_REPORT;
  }

  void write(JsonGenerator out) throws IOException {
    if (lastFix != null) {
      out.writeStringField("lastFix", lastFix.toString());
    }
    out.writeStringField("answeredFix", answeredFix.toString());
    out.writeStringField("firstAnsweredAt", firstAnsweredAt.toString());
  }

  void read(JsonValue state) {
    lastFix = state.get("lastFix").optional(JsonValue::time).orElse(null);
    answeredFix = state.get("answeredFix").time();
    firstAnsweredAt = state.get("firstAnsweredAt").time();
  }
}
