package org.doubler.chaos;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import org.slf4j.LoggerFactory;

/**
 * {@code make chaos}: one seed's campaign. {@code scripts/chaos} adds up the tallies of several.
 */
public final class Chaos {
  private Chaos() {}

  /** Takes the seed, the least number of faults, and the file to append the tally to. */
  public static void main(String[] arguments) {
    int status = 1;
    try {
      long seed = Long.parseLong(arguments[0]);
      Tally tally = Campaign.run(seed, Integer.parseInt(arguments[1]));
      Files.write(
          Paths.get(arguments[2]),
          tally.rows(),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
      System.out.println(
          "Seed "
              + seed
              + " passed "
              + tally.total(Tally.Section.FAULTS)
              + " faults in "
              + tally.get(Tally.Section.CAMPAIGN, "seconds")
              + " s.");
      status = 0;
    } catch (IOException | RuntimeException | AssertionError e) {
      LoggerFactory.getLogger(Chaos.class)
          .error("The campaign failed", e.getCause() == null ? e : e.getCause());
      System.out.println(e.getMessage());
    }
    // Stopped daemons leave threads behind.
    System.exit(status);
  }
}
