package org.doubler.lab;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The command line of a daemon or a client that has a JVM of its own. */
final class JavaCommand {
  /** Names another Java than this one. */
  static final String JAVA_PROPERTY = "lab.java";

  static final String JAVA =
      System.getProperty(
          JAVA_PROPERTY, Paths.get(System.getProperty("java.home"), "bin", "java").toString());

  /** Twenty JVMs on two cores cannot afford an optimising compiler or collector threads each. */
  private static final List<String> FRUGAL =
      Arrays.asList(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-Xms48m",
          "-Xmx256m",
          "-Dio.netty.eventLoopThreads=1");

  private final List<String> options = new ArrayList<>(FRUGAL);
  private final List<String> classpath = new ArrayList<>();

  /** {@code home} holds the site files. Hadoop comes first, as {@link ClassArchive} requires. */
  JavaCommand(String hadoopClasspath, Path home, Install install) throws IOException {
    classpath.add(hadoopClasspath);
    classpath.add(SiteFiles.folder(home).toString());
    classpath.add(Checkout.LAB_CLASSES.toString());
    options.add(HostsFile.JVM_OPTION);
    options.add("-Djava.io.tmpdir=" + home);
    options.add("-Dlab.log=" + System.getProperty("lab.log", "WARN"));
    if (System.getProperty(Kdc.CONFIG_PROPERTY) != null) {
      options.add("-D" + Kdc.CONFIG_PROPERTY + "=" + System.getProperty(Kdc.CONFIG_PROPERTY));
    }
    Path libraries = home;
    if (install == Install.FULL) {
      classpath.add(Checkout.dist("doubler.jar").toString());
      libraries = Checkout.dist("libdoubler.so").getParent();
    } else if (install == Install.WITHOUT_LIBRARY) {
      classpath.add(jarWithoutLibraries(home).toString());
    }
    options.add("-Djava.library.path=" + libraries);
  }

  /** The jar also looks for the library beside itself, and inside. */
  private static Path jarWithoutLibraries(Path home) throws IOException {
    Path alone = home.resolve("doubler.jar");
    Files.copy(Checkout.dist("doubler.jar"), alone, StandardCopyOption.REPLACE_EXISTING);
    try (FileSystem jar = FileSystems.newFileSystem(alone, (ClassLoader) null)) {
      for (String processor : Arrays.asList("x86_64", "aarch64")) {
        Files.deleteIfExists(
            jar.getPath("/org/doubler/engine/linux-" + processor, "libdoubler.so"));
      }
    }
    return alone;
  }

  JavaCommand options(List<String> more) {
    options.addAll(more);
    return this;
  }

  String classpath() {
    return String.join(File.pathSeparator, classpath);
  }

  List<String> running(Class<?> main, String... arguments) {
    List<String> entries = new ArrayList<>(classpath);
    Path location = Checkout.locationOf(main);
    if (Files.isDirectory(location)) {
      entries.add(location.toString());
    }
    return command(entries, main.getName(), arguments);
  }

  /** For a main class that this JVM does not have. */
  List<String> running(String main, String... arguments) {
    return command(classpath, main, arguments);
  }

  private List<String> command(List<String> entries, String main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(JAVA);
    command.addAll(options);
    command.addAll(Arrays.asList("-cp", String.join(File.pathSeparator, entries), main));
    command.addAll(Arrays.asList(arguments));
    return command;
  }
}
