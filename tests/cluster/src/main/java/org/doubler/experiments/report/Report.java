package org.doubler.experiments.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.doubler.experiments.record.Runs;

/** Turns a folder's runs.csv and about.properties into figures and summary.md, in that folder. */
public final class Report {
  private Report() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("Usage: Report FOLDER");
      System.exit(2);
    }
    try {
      write(Paths.get(args[0]), System.out);
    } catch (IOException e) {
      System.err.println("No report: " + (e.getClass() == IOException.class ? e.getMessage() : e));
      System.exit(1);
    }
  }

  /** Also prints the targets' table, and removes an older figure that has no rows now. */
  public static void write(Path folder, PrintStream out) throws IOException {
    Path runs = folder.resolve(Runs.FILE_NAME);
    if (!Files.isRegularFile(runs)) {
      throw new IOException(runs + " is missing: run the experiments first");
    }
    Rows rows = new Rows(Runs.read(runs));
    String summary = Summary.of(rows, about(folder.resolve("about.properties")));
    for (Map.Entry<String, Chart> figure : figures(runs, rows).entrySet()) {
      Path file = folder.resolve(figure.getKey() + ".svg");
      if (figure.getValue().isEmpty()) {
        Files.deleteIfExists(file);
      } else {
        Files.write(file, figure.getValue().svg().getBytes(UTF_8));
      }
    }
    Files.write(folder.resolve("summary.md"), summary.getBytes(UTF_8));
    out.print(Targets.of(rows).aligned());
  }

  private static Map<String, Chart> figures(Path runs, Rows rows) throws IOException {
    Map<String, Chart> figures = new LinkedHashMap<>();
    figures.put("headline", HeadlineFigure.of(rows));
    figures.put("traffic", CodeFigures.traffic(rows));
    figures.put("steps", StepsFigure.of(rows));
    figures.put("recovery", CodeFigures.recovery(rows));
    figures.put("read", CodeFigures.read(rows));
    figures.put("pair", PairFigure.of(rows));
    figures.put("striped", StripedFigure.of(rows));
    try {
      figures.put("sizes", SizesFigure.of(rows));
    } catch (IllegalArgumentException e) {
      throw new IOException(runs + ": " + e.getMessage(), e);
    }
    return figures;
  }

  private static Properties about(Path file) throws IOException {
    Properties about = new Properties();
    if (Files.exists(file)) {
      try {
        about.load(new StringReader(new String(Files.readAllBytes(file), UTF_8)));
      } catch (IllegalArgumentException e) {
        throw new IOException(file + ": " + e.getMessage(), e);
      }
    }
    return about;
  }
}
