package org.doubler.config;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/**
 * One configuration key, with its default and its check. A bad value must not stop a daemon, so it
 * gives one warning and the default.
 */
public final class Setting<T> {
  private final String key;
  private final String defaultText;
  private final String allowed;
  private final Function<String, T> parser;

  /** The parser throws {@link IllegalArgumentException} for text that is not {@code allowed}. */
  Setting(String key, String defaultText, String allowed, Function<String, T> parser) {
    this.key = key;
    this.defaultText = defaultText;
    this.allowed = allowed;
    this.parser = parser;
  }

  static Setting<Boolean> flag(String key, boolean defaultValue) {
    return new Setting<>(key, String.valueOf(defaultValue), "true or false", Setting::parseFlag);
  }

  private static boolean parseFlag(String text) {
    switch (text.toLowerCase(Locale.ROOT)) {
      case "true":
        return true;
      case "false":
        return false;
      default:
        throw new IllegalArgumentException(text);
    }
  }

  public String key() {
    return key;
  }

  public String defaultText() {
    return defaultText;
  }

  /** The value in {@code conf}, or the default if it is absent, blank or bad. */
  public T read(Configuration conf) {
    return read(conf, Warnings::once);
  }

  T read(Configuration conf, Consumer<String> problem) {
    try {
      String text = conf.getTrimmed(key, "");
      return parser.apply(text.isEmpty() ? defaultText : text);
    } catch (IllegalArgumentException | IllegalStateException bad) {
      // Hadoop throws IllegalStateException for a ${variable} that refers to itself.
      problem.accept(
          String.format(
              "%s is \"%s\", but must be %s. DoubleR uses the default, \"%s\".",
              key, conf.getRaw(key), allowed, defaultText));
      return parser.apply(defaultText);
    }
  }
}
