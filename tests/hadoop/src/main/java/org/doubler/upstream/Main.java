package org.doubler.upstream;

import static java.util.stream.Collectors.toList;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.util.Time;
import org.apache.hadoop.util.VersionInfo;

/** {@code make test-hadoop}: runs Hadoop's own tests, as they are published, with DoubleR. */
public final class Main {
  private static final int MAX_SUITE_MINUTES = 30;

  private final Path checkout;
  private final Path work;
  private final boolean installed;

  private Main(Path checkout, Path work, boolean installed) {
    this.checkout = checkout;
    this.work = work;
    this.installed = installed;
  }

  /** Takes the checkout and a folder to work in. ONLY and STOCK come from the environment. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<Selection> selections;
    try {
      selections = select(System.getenv().getOrDefault("ONLY", "").trim());
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(2);
      return;
    }
    Main main =
        new Main(
            Paths.get(arguments[0]).toAbsolutePath(),
            Paths.get(arguments[1]).toAbsolutePath(),
            System.getenv().getOrDefault("STOCK", "").isEmpty());
    List<Selection> failed = new ArrayList<>();
    for (Selection selection : selections) {
      if (!main.passes(selection)) {
        failed.add(selection);
      }
    }
    System.out.println(failed.isEmpty() ? "All passed." : "Failed: " + failed);
    System.exit(failed.isEmpty() ? 0 : 1);
  }

  private static List<Selection> select(String only) {
    Stream<String> names =
        only.isEmpty() ? Suite.ALL.stream().map(Suite::name) : Stream.of(only.split("\\s+", -1));
    return names.map(Selection::new).collect(toList());
  }

  private boolean passes(Selection selection) throws IOException, InterruptedException {
    System.out.printf(
        "%s, on Hadoop %s %s DoubleR%n",
        selection, VersionInfo.getVersion(), installed ? "with" : "without");
    Path scratch = work.resolve("scratch");
    FileUtil.fullyDelete(scratch.toFile());
    Files.createDirectories(scratch);
    Path log =
        Files.createDirectories(work.resolve("logs")).resolve(selection.suite.name() + ".log");
    long beganMillis = Time.monotonicNow();
    Process run =
        new ProcessBuilder(command(selection, scratch))
            .directory(scratch.toFile())
            .redirectOutput(Redirect.INHERIT)
            .redirectError(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(run::destroyForcibly));
    if (!run.waitFor(MAX_SUITE_MINUTES, TimeUnit.MINUTES)) {
      System.out.println("  FAILED    It did not end in " + MAX_SUITE_MINUTES + " minutes.");
    }
    boolean passed = run.destroyForcibly().waitFor() == 0;
    FileUtil.fullyDelete(scratch.toFile());
    System.out.println("  " + (Time.monotonicNow() - beganMillis) / 1000 + " s. Log: " + log);
    return passed;
  }

  private List<String> command(Selection selection, Path scratch) {
    StringJoiner classPath = new StringJoiner(File.pathSeparator);
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      classPath.add(Paths.get(entry).toAbsolutePath().toString());
    }
    if (installed) {
      // The library is found beside the jar, and hadoop-conf/ in the checkout.
      classPath.add(checkout.resolve("dist/doubler.jar").toString()).add(checkout.toString());
    }
    return Arrays.asList(
        Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
        "-ea",
        "-Xmx2g",
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC",
        "-Djava.io.tmpdir=" + scratch,
        "-Dtest.build.data=" + scratch,
        "-cp",
        classPath.toString(),
        SuiteRun.class.getName(),
        selection.toString(),
        Boolean.toString(installed));
  }
}
