package dev.tideway.cli;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Causes;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import reactor.core.Exceptions;

/** Turns what a command throws into a line for a person and an exit code. */
final class Failures {
  private Failures() {}

  static int usage(ParameterException mistake) {
    CommandLine command = mistake.getCommandLine();
    PrintWriter err = command.getErr();
    err.println("tideway: " + mistake.getMessage());
    UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    err.flush();
    return ExitCode.BAD_INPUT;
  }

  /**
   * Only a fault of the program's own gets a stack trace, unless {@code --verbose} asks for one.
   */
  static int report(Throwable thrown, PrintWriter err) {
    Throwable failure = Exceptions.unwrap(thrown);
    if (failure instanceof UncheckedIOException unchecked && isBare(unchecked)) {
      failure = Objects.requireNonNull(unchecked.getCause());
    }
    boolean badInput =
        failure instanceof BadInputException
            || failure instanceof NoSuchFileException
            || failure instanceof AccessDeniedException
            || failure instanceof NotDirectoryException
            || failure instanceof FileAlreadyExistsException;
    boolean expected =
        badInput
            || failure instanceof IOException
            || failure instanceof UncheckedIOException
            || failure instanceof OutOfMemoryError;
    err.println("tideway: " + (expected ? describe(failure) : "internal error: " + failure));
    if (!expected || Logging.isVerbose()) {
      thrown.printStackTrace(err);
    }
    err.flush();
    return badInput ? ExitCode.BAD_INPUT : ExitCode.FAILED;
  }

  private static boolean isBare(UncheckedIOException wrapper) {
    return String.valueOf(wrapper.getCause()).equals(wrapper.getMessage());
  }

  static String describe(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more, as with TIDEWAY_JAVA_OPTS=-Xmx4g";
    }
    return Causes.of(failure);
  }
}
