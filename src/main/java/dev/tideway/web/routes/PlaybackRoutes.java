package dev.tideway.web.routes;

import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.web.Playback;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.state.FleetJson;
import java.time.Instant;
import java.util.Optional;

/** Pause, speed and seek. */
public final class PlaybackRoutes {
  private static final int MAX_BYTES = 1000;
  private static final double MAX_SPEED = 1e7;

  private final Playback playback;

  public PlaybackRoutes(Playback playback) {
    this.playback = playback;
  }

  public void addTo(Router router) {
    router.add(
        "POST /api/playback",
        Access.OPERATE,
        exchange -> exchange.body(MAX_BYTES).map(this::control).flatMap(exchange::send));
  }

  /** Reads it all first, so that a request with one bad field changes nothing. */
  private Reply control(byte[] body) {
    JsonValue request = Json.read(body);
    Optional<Boolean> paused = request.get("paused").optional(JsonValue::flag);
    Optional<Double> speed = request.get("speed").optional(PlaybackRoutes::speed);
    Optional<Instant> seek = request.get("seek").optional(JsonValue::time);
    paused.ifPresent(playback::pause);
    speed.ifPresent(playback::speed);
    seek.map(this::withinRecording).ifPresent(playback::seek);
    return Reply.json(FleetJson.progress(playback.progress()));
  }

  private static double speed(JsonValue speed) {
    if (speed.number() <= 0 || speed.number() > MAX_SPEED) {
      throw speed.isNot("above 0 and at most " + (long) MAX_SPEED);
    }
    return speed.number();
  }

  private Instant withinRecording(Instant time) {
    Playback.Progress progress = playback.progress();
    if (time.isBefore(progress.start())) {
      return progress.start();
    }
    return time.isAfter(progress.end()) ? progress.end() : time;
  }
}
