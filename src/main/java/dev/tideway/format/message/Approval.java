package dev.tideway.format.message;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;

/**
 * A pilot's word on one {@link Offer}.
 *
 * @param approved false declines it, or takes it back if the vehicle has not yet fetched it
 * @param by whose word it is, for the record
 */
@Internal
public record Approval(String offer, boolean approved, String by) {
  public static final int MAX_BYTES = 4096;

  private static final int MAX_NAME_CHARS = 100;

  public Approval {
    offer = Text.printable(Text.trim(offer), MAX_NAME_CHARS);
    by = Text.printable(Text.trim(by), MAX_NAME_CHARS);
    if (by.isEmpty()) {
      throw new BadInputException("by is empty; the record needs to know whose word this is");
    }
  }

  public static Approval read(byte[] payload) {
    if (payload.length > MAX_BYTES) {
      throw new BadInputException("an approval has at most " + MAX_BYTES + " bytes");
    }
    JsonValue json = Json.read(payload);
    // A misspelt "approved" must not pass for either answer.
    if (!json.get("approved").isPresent()) {
      throw json.get("approved").isNot("true or false");
    }
    return new Approval(
        json.get("offer").text(), json.get("approved").flag(), json.get("by").text());
  }

  public byte[] write() {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeStringField("offer", offer);
          out.writeBooleanField("approved", approved);
          out.writeStringField("by", by);
          out.writeEndObject();
        });
  }
}
