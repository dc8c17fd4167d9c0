package org.doubler.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.doubler.engine.Library;

/**
 * The jar and the settings of an earlier commit, built from git's history into the build folder.
 * The jar gets today's library, whose calls are a superset of those that it knows.
 */
final class EarlierRelease {
  private static final String JAR = "doubler.jar";
  private static final String LIBRARY = "libdoubler.so";

  private final String commit;

  EarlierRelease(String commit) {
    this.commit = commit;
  }

  /** False in a shallow clone, or in a tree without git. */
  boolean isInHistory() throws IOException {
    return succeeds(git("cat-file", "-e", commit + "^{commit}"));
  }

  Path hadoopConf(String name) throws IOException {
    return built().resolve("hadoop-conf").resolve(name);
  }

  /** The library is beside it. */
  Path jar() throws IOException {
    Path draft = built().resolve(LIBRARY + ".new");
    Files.copy(Checkout.dist(LIBRARY), draft, StandardCopyOption.REPLACE_EXISTING);
    Files.move(draft, draft.resolveSibling(LIBRARY), StandardCopyOption.ATOMIC_MOVE);
    return built().resolve(JAR);
  }

  private Path built() throws IOException {
    Path folder = Checkout.BUILD.resolve("release-" + commit + "-as-" + Library.jarVersion());
    if (!Files.exists(folder)) {
      Path draft = Files.createTempDirectory(Checkout.BUILD, "release");
      try {
        buildIn(draft);
        Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        FileUtils.deleteDirectory(draft.toFile());
      }
    }
    return folder;
  }

  private void buildIn(Path folder) throws IOException {
    String tar = folder.resolve("source.tar").toString();
    run(git("archive", "-o", tar, commit, "java/src/main", "hadoop-conf"));
    run(Arrays.asList("tar", "-xf", tar, "-C", folder.toString()));
    Path classes = folder.resolve("java/src/main/resources");
    // A jar loads only a library of its own version.
    Files.write(
        classes.resolve("org/doubler/engine/release.properties"),
        ("version=" + Library.jarVersion()).getBytes(UTF_8));
    List<String> javac =
        new ArrayList<>(
            Arrays.asList(tool("javac"), "-J-XX:TieredStopAtLevel=1", "-proc:none", "-nowarn"));
    javac.addAll(Arrays.asList("-cp", Checkout.hadoopClasspath(), "-d", classes.toString()));
    try (Stream<Path> files = Files.walk(folder.resolve("java/src/main/java"))) {
      javac.addAll(files.map(Path::toString).filter(f -> f.endsWith(".java")).collect(toList()));
    }
    run(javac);
    String jar = folder.resolve(JAR).toString();
    run(Arrays.asList(tool("jar"), "cf", jar, "-C", classes.toString(), "."));
  }

  private static String tool(String name) {
    return Paths.get(JavaCommand.JAVA).resolveSibling(name).toString();
  }

  private static List<String> git(String... arguments) {
    List<String> command = new ArrayList<>(Arrays.asList("git", "-C", Checkout.ROOT.toString()));
    command.addAll(Arrays.asList(arguments));
    return command;
  }

  private void run(List<String> command) throws IOException {
    if (!succeeds(command)) {
      throw new IOException("Cannot build commit " + commit + "\n" + new Log(log()));
    }
  }

  private boolean succeeds(List<String> command) throws IOException {
    Files.deleteIfExists(log());
    return new ChildProcess(command, log()).awaitExit() == 0;
  }

  private Path log() {
    return Checkout.BUILD.resolve("release-" + commit + ".log");
  }
}
