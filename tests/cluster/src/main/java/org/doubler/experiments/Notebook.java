package org.doubler.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Properties;
import org.doubler.experiments.plan.Form;
import org.doubler.experiments.record.Run;
import org.doubler.experiments.record.Runs;

/** The folder of results: runs.csv, and about.properties, which says where they were measured. */
final class Notebook {
  private final Path runsFile;
  private final Path aboutFile;
  private final Properties about = new Properties();

  /** Opens or begins one. It refuses results of another form, whose sizes differ. */
  Notebook(Path folder, Form form) throws IOException {
    runsFile = folder.resolve(Runs.FILE_NAME);
    aboutFile = folder.resolve("about.properties");
    if (Files.exists(aboutFile)) {
      try (Reader in = Files.newBufferedReader(aboutFile, UTF_8)) {
        about.load(in);
      }
    }
    if (runs().isEmpty()) {
      about.setProperty("form", form.toString());
      about.setProperty("date", LocalDate.now(ZoneOffset.UTC).toString());
    } else if (!form.toString().equals(about.getProperty("form"))) {
      throw new IllegalArgumentException(
          String.format(
              "%s has results of the %s form, and this is the %s one. Name another folder with OUT.",
              folder, about.getProperty("form", "unknown"), form));
    }
  }

  List<Run> runs() throws IOException {
    return Runs.read(runsFile);
  }

  /** False if it has that row already, as when a repair's steps were recorded in part. */
  boolean add(Run run) throws IOException {
    boolean isNew = !runs().stream().map(Run::key).collect(toSet()).contains(run.key());
    if (isNew) {
      Runs.append(runsFile, run);
    }
    return isNew;
  }

  /** It refuses to change a fact under rows that were measured with another. */
  void note(String key, String value) throws IOException {
    String before = about.getProperty(key, value);
    if (!before.equals(value) && !runs().isEmpty()) {
      throw new IllegalArgumentException(
          String.format(
              "%s has results whose %s was \"%s\", and now it is \"%s\". Name another folder with OUT.",
              runsFile.getParent(), key, before, value));
    }
    about.setProperty(key, value);
    Path draft = aboutFile.resolveSibling("about.draft");
    try (Writer out = Files.newBufferedWriter(draft, UTF_8)) {
      about.store(out, "Where runs.csv was measured");
    }
    Files.move(draft, aboutFile, StandardCopyOption.ATOMIC_MOVE);
  }
}
