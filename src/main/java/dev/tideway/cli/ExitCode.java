package dev.tideway.cli;

import dev.tideway.Internal;

/** What the program tells the shell. */
@Internal
public final class ExitCode {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int NO_PLAN = 3;

  private ExitCode() {}
}
