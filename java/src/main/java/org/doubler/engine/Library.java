package org.doubler.engine;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;

/** Loads {@code libdoubler.so}, once, when something first needs it. */
public final class Library {
  static final String RELEASE = "release.properties";
  private static final Library LOADED = load();

  private final String kernel;
  private final String problem;
  private final AtomicBoolean warned = new AtomicBoolean();

  private Library(String kernel, String problem) {
    this.kernel = kernel;
    this.problem = problem;
  }

  /** Whether the engine works here. The first "no" logs a warning that says why. */
  public static boolean isAvailable() {
    if (LOADED.problem != null && LOADED.warned.compareAndSet(false, true)) {
      EngineLog.log(
          EngineLog.WARN,
          LOADED.problem + ". Until this process restarts, Hadoop's own code does DoubleR's work.");
    }
    return LOADED.problem == null;
  }

  /** Throws {@link IllegalStateException}, with the reason, unless the engine works here. */
  public static void require() {
    if (LOADED.problem != null) {
      throw new IllegalStateException(LOADED.problem);
    }
  }

  /** Why the engine does not work here, if it does not. */
  public static Optional<String> problem() {
    return Optional.ofNullable(LOADED.problem);
  }

  /** The SIMD path in use, such as {@code avx2}, or {@code none} without the library. */
  public static String kernel() {
    return LOADED.kernel;
  }

  private static Library load() {
    try {
      LibraryFile.link();
      Native.requireVersion(jarVersion());
      return new Library(Native.start(EngineLog.level()), null);
    } catch (IOException | RuntimeException | LinkageError e) {
      return new Library("none", "DoubleR cannot load " + LibraryFile.FILE + ": " + e.getMessage());
    }
  }

  /** The jar's release, which the library must share. */
  public static String jarVersion() throws IOException {
    try (InputStream in = Library.class.getResourceAsStream(RELEASE)) {
      if (in == null) {
        throw new IOException("the jar has lost org/doubler/engine/" + RELEASE);
      }
      Properties release = new Properties();
      release.load(in);
      return release.getProperty("version");
    }
  }
}
