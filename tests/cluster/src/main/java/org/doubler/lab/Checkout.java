package org.doubler.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/** Where the shipped files and the output of this module's build are. */
final class Checkout {
  static final Path LAB_CLASSES = locationOf(Checkout.class);

  /** {@code tests/cluster/target/<Hadoop's version>}. */
  static final Path BUILD = LAB_CLASSES.getParent();

  static final Path ROOT = BUILD.resolve("../../../..").normalize();

  private Checkout() {}

  static Path hadoopConf(String name) {
    return Paths.get(System.getProperty("lab.release", ROOT.toString()), "hadoop-conf", name);
  }

  /** From {@code dist/}, or from where the install script put it in {@code -Dlab.hadoopHome}. */
  static Path dist(String name) throws IOException {
    String home = System.getProperty("lab.hadoopHome");
    Path file =
        home == null
            ? ROOT.resolve("dist").resolve(name)
            : Paths.get(home, name.endsWith(".jar") ? "share/hadoop/hdfs/lib" : "lib/native", name);
    if (!Files.exists(file)) {
      throw new FileNotFoundException(file + " is missing: run `make dist`");
    }
    return file;
  }

  static String hadoopClasspath() throws IOException {
    return new String(Files.readAllBytes(BUILD.resolve("hadoop.classpath")), UTF_8).trim();
  }

  static String shadedClientClasspath() {
    return BUILD.resolve("shaded-client") + "/*";
  }

  static Path locationOf(Class<?> type) {
    try {
      return Paths.get(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }
}
