package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.fleet.Update.Step;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.service.store.RunReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Infers a service's steps from its guidance, for a recording made on the broker. There a fix may
 * be seen before the answer to the one before it, so each fix and forecast is held back until
 * guidance shows that the service had taken it in. A fix with no guidance of its own was merged.
 */
final class StepInference {
  private static final int MAX_HELD_FIXES = 10_000;
  private static final int MAX_HELD_FORECASTS = 8;

  private final RunReader run;
  private final Map<String, Deque<Event.NewFix>> fixes = new HashMap<>();
  private final Deque<Event.NewForecast> forecasts = new ArrayDeque<>();

  StepInference(RunReader run) {
    this.run = run;
  }

  List<Update> hold(Event event) {
    if (event instanceof Event.NewFix fix) {
      return hold(
          fixes.computeIfAbsent(fix.vehicle(), id -> new ArrayDeque<>()), fix, MAX_HELD_FIXES);
    }
    if (event instanceof Event.NewForecast forecast) {
      return hold(forecasts, forecast, MAX_HELD_FORECASTS);
    }
    List<Update> updates = new ArrayList<>();
    if (event instanceof Event.FixForgotten forgotten) {
      // It speaks of the last fix, so none may still be held back.
      Deque<Event.NewFix> held = fixes.getOrDefault(forgotten.vehicle(), new ArrayDeque<>());
      while (!held.isEmpty()) {
        updates.addAll(run.fleet().note(held.remove()));
      }
    }
    updates.addAll(run.fleet().note(event));
    return updates;
  }

  private <E extends Event> List<Update> hold(Deque<E> held, E event, int most) {
    held.add(event);
    return held.size() > most ? run.fleet().note(held.remove()) : List.of();
  }

  /** Takes the turn that must have led to some recorded guidance. */
  List<Update> catchUp(byte[] payload) {
    GuidanceMessage guidance;
    try {
      guidance = GuidanceJson.read(payload);
    } catch (BadInputException clearedOrForeign) {
      return List.of();
    }
    String vehicle = guidance.vehicle();
    List<Update> updates = new ArrayList<>();
    release(forecasts, news -> news.forecast().id().equals(guidance.forecastId()), updates);
    release(
        fixes.getOrDefault(vehicle, new ArrayDeque<>()),
        news -> news.fix().time().equals(guidance.fixTime()),
        updates);
    updates.addAll(run.fleet().take(new Step(vehicle, Step.Kind.PLAN)));
    updates.addAll(run.fleet().take(new Step(vehicle, Step.Kind.FINISH)));
    return updates;
  }

  /** Lets the fleet have the held events up to the first that matches; none if none does. */
  private <E extends Event> void release(Deque<E> held, Predicate<E> last, List<Update> updates) {
    boolean more = held.stream().anyMatch(last);
    while (more) {
      E event = held.remove();
      updates.addAll(run.fleet().note(event));
      more = !last.test(event);
    }
  }
}
