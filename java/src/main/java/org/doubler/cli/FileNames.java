package org.doubler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * File names beyond ASCII where no locale is set, as in containers and cron jobs. There Java drops
 * such bytes from its arguments, and refuses such characters in a path.
 */
final class FileNames {
  private static final String UNDECODED = "\uFFFD";

  private FileNames() {}

  /** The arguments, read again from the kernel as UTF-8 if Java could not decode them. */
  static List<String> recovered(String[] args) {
    List<String> given = Arrays.asList(args);
    if (!String.join("", given).contains(UNDECODED)) {
      return given;
    }
    try {
      String line = new String(Files.readAllBytes(Paths.get("/proc/self/cmdline")), UTF_8);
      List<String> all = Arrays.asList(line.split("\0", -1));
      List<String> last = all.subList(Math.max(0, all.size() - 1 - args.length), all.size() - 1);
      return asciiOf(last).equals(asciiOf(given)) ? last : given;
    } catch (IOException notLinux) {
      return given;
    }
  }

  private static String asciiOf(List<String> words) {
    return String.join("\0", words).replaceAll("\\P{ASCII}", "");
  }

  static Path toPath(String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a file's name is empty");
    }
    if (name.contains(UNDECODED)) {
      throw new IllegalArgumentException(name + " is not a name in UTF-8: rename the file");
    }
    try {
      return Paths.get(name);
    } catch (InvalidPathException beyondLocale) {
      StringBuilder uri = new StringBuilder("file:///");
      for (byte b : name.replaceAll("^/+", "").replaceAll("/+", "/").getBytes(UTF_8)) {
        uri.append(b == '/' ? "/" : String.format(Locale.ROOT, "%%%02X", b));
      }
      Path fromRoot = Paths.get(URI.create(uri.toString()));
      return name.startsWith("/") ? fromRoot : fromRoot.subpath(0, fromRoot.getNameCount());
    }
  }
}
