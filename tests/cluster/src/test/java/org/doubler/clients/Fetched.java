package org.doubler.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;

/** The programs in {@code tests/clients}, and what {@code make fetch-clients} brings for them. */
final class Fetched {
  /** Set by {@code make test-clients}. Without it, the tests that need these are skipped. */
  static final String PROPERTY = "clients.fetched";

  private static final Path FOLDER = Paths.get("../clients").toAbsolutePath();

  private Fetched() {}

  static String file(String name) throws IOException {
    Path file = FOLDER.resolve(name).normalize();
    if (!Files.exists(file)) {
      throw new FileNotFoundException(file + " is missing: run `make test-clients`");
    }
    return file.toString();
  }

  static String python() throws IOException {
    return file("target/python/bin/python");
  }

  static String classpath(String program) throws IOException {
    return new String(
            Files.readAllBytes(Paths.get(file("target/" + program + ".classpath"))), UTF_8)
        .trim();
  }
}
