package org.doubler.engine;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/** Finds {@code libdoubler.so}: in Hadoop's native folder, beside the jar, or else inside it. */
final class LibraryFile {
  private static final String NAME = "doubler";
  static final String FILE = System.mapLibraryName(NAME);

  private LibraryFile() {}

  static void link() throws IOException {
    UnsatisfiedLinkError failure;
    try {
      System.loadLibrary(NAME);
      return;
    } catch (UnsatisfiedLinkError notOnPath) {
      failure = notOnPath;
    }
    Optional<File> beside = besideJar();
    try {
      if (beside.isPresent()) {
        System.load(beside.get().getAbsolutePath());
        return;
      }
    } catch (UnsatisfiedLinkError unfit) {
      failure = unfit;
    }
    try (InputStream own = LibraryFile.class.getResourceAsStream(platform() + "/" + FILE)) {
      if (own == null) {
        throw failure;
      }
      linkCopyOf(own, failure);
    }
  }

  private static String platform() {
    String processor = System.getProperty("os.arch");
    return System.getProperty("os.name").toLowerCase(Locale.ROOT)
        + "-"
        + (processor.equals("amd64") ? "x86_64" : processor);
  }

  /** The copy is in a folder that only this user can write, and is gone once it is mapped. */
  private static void linkCopyOf(InputStream own, UnsatisfiedLinkError earlier) throws IOException {
    Path folder = null;
    try {
      folder = Files.createTempDirectory(NAME).toAbsolutePath();
      Files.copy(own, folder.resolve(FILE));
      System.load(folder.resolve(FILE).toString());
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new IOException(
          earlier.getMessage()
              + ", and the jar's own copy cannot be run from java.io.tmpdir ("
              + e
              + ")",
          e);
    } finally {
      if (folder != null) {
        Files.deleteIfExists(folder.resolve(FILE));
        // NFS keeps a hidden name for a mapped file, and then the folder must stay.
        if (!folder.toFile().delete()) {
          folder.toFile().deleteOnExit();
        }
      }
    }
  }

  /** {@code hadoop jar} runs the classes from an unpacked copy, so their origin would not do. */
  private static Optional<File> besideJar() throws IOException {
    ClassLoader loader = LibraryFile.class.getClassLoader();
    List<URL> copies =
        Collections.list(loader.getResources("org/doubler/engine/" + Library.RELEASE));
    return copies.stream().map(LibraryFile::besideJarOf).filter(Objects::nonNull).findFirst();
  }

  private static File besideJarOf(URL resource) {
    try {
      URLConnection connection = resource.openConnection();
      if (!(connection instanceof JarURLConnection)) {
        return null;
      }
      File jar = new File(((JarURLConnection) connection).getJarFileURL().toURI());
      File library = new File(jar.getParentFile(), FILE);
      return library.isFile() ? library : null;
    } catch (IOException | URISyntaxException | IllegalArgumentException notALocalFile) {
      return null;
    }
  }
}
