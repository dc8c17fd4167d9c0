package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * Hadoop's classes, parsed once and shared by every daemon (the JVM's class data sharing). The
 * first DataNode that ever starts lists what it loads. Only Hadoop's jars go in, so a new build of
 * DoubleR leaves the archive valid. Without it, daemons just start more slowly.
 */
final class ClassArchive {
  private final Path archive;

  ClassArchive() throws IOException {
    int key = Objects.hash(System.getProperty("java.vm.version"), Checkout.hadoopClasspath());
    archive = Checkout.BUILD.resolve(String.format("hadoop-%08x.jsa", key));
  }

  /** Java 8 has none, and one Java's is no use to another. */
  static boolean isPossible() {
    return System.getProperty(JavaCommand.JAVA_PROPERTY) == null;
  }

  boolean exists() {
    return Files.exists(archive);
  }

  /** Options that use the archive, or else record a list for {@link #buildFrom}. */
  List<String> jvmOptions(Path home) {
    if (!isPossible()) {
      return Collections.emptyList();
    }
    return Collections.singletonList(
        exists() ? "-XX:SharedArchiveFile=" + archive : "-XX:DumpLoadedClassList=" + list(home));
  }

  void buildFrom(Path home) throws IOException {
    // The daemon is still writing, so its last line may be cut short.
    List<String> classes = Files.readAllLines(list(home));
    Path whole =
        Files.write(home.resolve("whole.classlist"), classes.subList(0, classes.size() - 1));
    Path draft = archive.resolveSibling(home.getParent().getFileName() + ".jsa");
    List<String> dump =
        Arrays.asList(
            JavaCommand.JAVA,
            "-Xshare:dump",
            "-XX:SharedClassListFile=" + whole,
            "-XX:SharedArchiveFile=" + draft,
            "-cp",
            Checkout.hadoopClasspath());
    try {
      if (new ChildProcess(dump, home.resolve("archive.log")).awaitExit() == 0) {
        Files.move(draft, archive, StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Path list(Path home) {
    return home.resolve("loaded.classlist");
  }
}
