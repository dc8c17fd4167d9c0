package org.doubler.experiments.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import javax.xml.parsers.DocumentBuilderFactory;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.record.Runs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class ReportTest {
  private static final List<Run> FULL = MadeUpRuns.full();

  @TempDir Path folder;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  @Test
  void aFullRunHasEveryFigureAndTarget() throws Exception {
    Map<String, String> figures = report(FULL);

    assertEquals(
        "headline.svg pair.svg read.svg recovery.svg sizes.svg steps.svg striped.svg traffic.svg",
        String.join(" ", figures.keySet()));
    assertTrue(figures.get("steps.svg").contains("1105"));
    assertTrue(figures.get("pair.svg").contains("55.4"));
    assertTrue(figures.get("recovery.svg").contains("The processors set the limit"));
    assertFalse(figures.get("headline.svg").contains("The processors set the limit"));
    assertTrue(printed.toString("UTF-8").contains("Recovery over stock, both on 3 racks"));
    assertFalse(text("summary.md").contains("not measured"));
  }

  @Test
  void aQuickRunHasOnlyItsOwnFigures() throws Exception {
    report(FULL);
    Map<String, String> figures =
        report(FULL.stream().filter(r -> r.rate() == 200 && r.repeat() == 1).collect(toList()));

    assertEquals(
        "headline.svg pair.svg read.svg recovery.svg striped.svg traffic.svg",
        String.join(" ", figures.keySet()));
    assertFalse(figures.get("pair.svg").contains("500 Mb/s"));
  }

  @Test
  void noRowsGiveNoFigures() throws Exception {
    assertTrue(report(emptyList()).isEmpty());
    assertTrue(text("summary.md").contains("not measured"));
  }

  @Test
  void oneRowOfAnyExperimentIsEnough() throws Exception {
    Set<String> experiments = new HashSet<>();
    Set<String> figures = new HashSet<>();
    for (Run run : FULL) {
      if (experiments.add(run.experiment())) {
        figures.addAll(report(singletonList(run)).keySet());
        Run.Builder bare =
            Run.builder(run.experiment(), run.contender()).variant(run.variant()).rate(run.rate());
        assertTrue(report(singletonList(bare.build())).isEmpty());
        report(singletonList(bare.bytes(0).seconds(0).wireBytes(0).blocksInTheory(0).build()));
      }
    }
    assertEquals(7, figures.size(), "all but the pair's, which takes two rows: " + figures);
  }

  @Test
  void aLossOfTimeStaysOnThePage() throws Exception {
    Map<String, String> figures =
        report(
            asList(
                timed("pair-read", "DRC(9,5,3)", "", 3), timed("pair-read", "RS(9,5,3)", "", 2)));
    assertTrue(figures.get("pair.svg").contains("-50.0"));
    assertFalse(text("pair.svg").matches("(?s).*(M|H|x=\")-\\d.*"));
  }

  @Test
  void markupInANameStaysText() throws Exception {
    String name = "<b>&]]>|*_[a](b)%s";
    Files.write(folder.resolve("about.properties"), "processor=<i>|\\n# x".getBytes(UTF_8));
    Map<String, String> figures =
        report(
            asList(
                timed("recovery", name, "", 1),
                timed("read", name + "\uFFFF", "", 1),
                timed("strip", name, "4", 1),
                timed("steps", name, name, 1)));

    assertEquals(4, figures.size());
    figures.forEach((file, words) -> assertTrue(words.contains(name), file));
    assertTrue(text("summary.md").contains("| \\<b\\>\\&\\]\\]\\>\\|\\*\\_\\[a\\](b)%s |"));
    assertTrue(text("summary.md").contains("| processor | \\<i\\>\\| # x |"));
  }

  @Test
  void whatCannotBeReportedIsNamed() {
    assertTrue(
        assertThrows(IOException.class, this::write).getMessage().contains("runs.csv is missing"));
    List<Run> badSize = singletonList(timed("strip", "DRC(9,5,3)", "4k", 1));
    assertTrue(
        assertThrows(IOException.class, () -> report(badSize)).getMessage().contains("is '4k'"));
  }

  private static Run timed(String experiment, String contender, String variant, double seconds) {
    return Run.builder(experiment, contender)
        .variant(variant)
        .rate(1000)
        .bytes(1 << 20)
        .seconds(seconds)
        .build();
  }

  /** Parses each figure, and gives its words by its file's name. */
  private Map<String, String> report(List<Run> runs) throws Exception {
    StringBuilder csv =
        new StringBuilder(
            "experiment,contender,variant,rate,repeat,bytes,seconds,wait_seconds,wire_bytes,"
                + "blocks_in_theory,cpu_seconds,busy,memory_mib\n");
    runs.forEach(run -> csv.append(run).append('\n'));
    Files.write(folder.resolve(Runs.FILE_NAME), csv.toString().getBytes(UTF_8));
    write();
    assertFalse(text("summary.md").matches("(?s).*(NaN|Infinity).*"));

    Map<String, String> figures = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.svg")) {
      for (Path file : files) {
        Element svg =
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
        assertEquals(1, svg.getElementsByTagName("title").getLength());
        figures.put(file.getFileName().toString(), svg.getTextContent());
      }
    }
    return figures;
  }

  private void write() throws IOException {
    Report.write(folder, new PrintStream(printed, true, "UTF-8"));
  }

  private String text(String file) throws IOException {
    return new String(Files.readAllBytes(folder.resolve(file)), UTF_8);
  }
}
