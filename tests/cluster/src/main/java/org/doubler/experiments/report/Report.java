package org.doubler.experiments.report;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.doubler.experiments.record.Runs;

/** Reports on a folder of measurements. */
public final class Report {
  private Report() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      System.err.println("Usage: Report FOLDER");
      System.exit(2);
    }
    write(Paths.get(args[0]), System.out);
  }

  /** Reads the folder's runs.csv, and says how many rows it has. */
  public static void write(Path folder, PrintStream out) throws IOException {
    out.println(Runs.read(folder.resolve(Runs.FILE_NAME)).size() + " runs");
  }
}
