package org.doubler.status;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;

/** This jar's release, for processes that must not load the library to ask. */
public final class Release {
  public static final String NAME = read();

  private Release() {}

  private static String read() {
    Properties release = new Properties();
    try (InputStream in =
        Release.class.getResourceAsStream("/org/doubler/engine/release.properties")) {
      if (in != null) {
        release.load(in);
      }
    } catch (IOException unreadable) {
      release.clear();
    }
    return release.getProperty("version", "unknown");
  }
}
