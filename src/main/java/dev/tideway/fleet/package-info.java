/**
 * Events in, guidance out, with no I/O. {@link dev.tideway.fleet.Fleet} is the way in.
 *
 * <ul>
 *   <li>{@code Dispatcher} chooses who is solved when. Only it depends on timing.
 *   <li>{@code FleetState} takes events and those choices, and holds a {@link
 *       dev.tideway.fleet.Pilot} for each vehicle.
 *   <li>A pilot has {@code FixScreen} judge each fix and {@code GoalProgress} count its goals. Its
 *       {@link dev.tideway.fleet.Turn} plans on another thread, and {@code GuidanceBuilder} words
 *       the answer.
 * </ul>
 */
@NullMarked
package dev.tideway.fleet;

import org.jspecify.annotations.NullMarked;
