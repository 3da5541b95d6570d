package dev.tideway.kafka.records;

import dev.tideway.fleet.Update;
import dev.tideway.fleet.Warning;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.plan.Plan;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a dashboard needs of a vehicle besides its policy, which is large and is sent only when it
 * changes: the mission, the fix and the whole route.
 */
public record VehicleViewRecord(@Nullable Mission mission, Update.Guidance guidance) {
  public static final String KEY_PREFIX = "view/";

  public byte[] toBytes() {
    Plan plan = guidance.plan();
    Fix fix = guidance.fix();
    byte[] none = {};
    return new RecordFrame()
        .add(GuidanceJson.write(GuidanceMessage.of(guidance)))
        .add(mission == null ? none : MissionJson.write(mission))
        .add(fix == null ? none : FixPayload.write(fix))
        .add(
            plan == null
                ? none
                : PolicyJson.write(new PolicyMessage(null, 0, null, with(plan, null), null)))
        .add(plan != null && plan.policy() != null ? 1 : 0)
        .toBytes();
  }

  /** {@code policy} is the last that was published for the vehicle. */
  public static VehicleViewRecord fromBytes(byte[] bytes, @Nullable Policy policy) {
    RecordFrame parts = RecordFrame.of(bytes);
    GuidanceMessage told = GuidanceJson.read(parts.bytes(0));
    Policy steering = parts.number(4) == 1 ? policy : null;
    return new VehicleViewRecord(
        given(parts.bytes(1), MissionJson::read),
        new Update.Guidance(
            told.vehicle(),
            told.status(),
            told.reason(),
            given(parts.bytes(2), FixPayload::read),
            told.policySeq(),
            told.forecastId(),
            given(parts.bytes(3), plan -> with(PolicyJson.read(plan).plan(), steering)),
            null,
            told.goalsReached(),
            told.estimatedSpeedMps(),
            Arrays.stream(Warning.values())
                .filter(warning -> told.warnings().contains(Fields.word(warning)))
                .toList(),
            null));
  }

  private static <T> @Nullable T given(byte[] part, Function<byte[], T> reader) {
    return part.length == 0 ? null : reader.apply(part);
  }

  private static Plan with(Plan plan, @Nullable Policy policy) {
    return plan.restated(plan.mission(), policy);
  }
}
