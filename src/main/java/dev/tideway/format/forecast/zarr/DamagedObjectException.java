package dev.tideway.format.forecast.zarr;

import dev.tideway.format.BadInputException;

/** An object of a store is not what its metadata say. A {@link ZarrObjects} adds which it was. */
public final class DamagedObjectException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DamagedObjectException(String cause) {
    super(cause);
  }

  BadInputException refusalOf(String key) {
    return new BadInputException(key + " is damaged: " + getMessage(), this);
  }
}
