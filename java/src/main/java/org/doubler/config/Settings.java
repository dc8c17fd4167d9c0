package org.doubler.config;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toList;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NodeBase;

/** Every {@code dfs.doubler.*} key. */
public final class Settings {
  private static final String PREFIX = "dfs.doubler.";

  /** Whether new block groups go on the fewest racks that still survive a rack's loss. */
  public static final Setting<Boolean> GROUPING = Setting.flag(PREFIX + "striped.grouping", false);

  /** How long a repair or a degraded read waits for a silent node. */
  public static final Setting<Duration> TIMEOUT =
      new Setting<>(
          PREFIX + "timeout", "30s", "a time from 1s to 1h, such as 30s", Settings::parseTimeout);

  /** The rack of a client that Hadoop's topology settings do not place. */
  public static final Setting<Optional<String>> CLIENT_RACK =
      new Setting<>(
          PREFIX + "client.rack", "", "a rack's path, such as /rack1", Settings::parseRack);

  private Settings() {}

  public static List<Setting<?>> all() {
    return Collections.unmodifiableList(Arrays.asList(GROUPING, TIMEOUT, CLIENT_RACK));
  }

  /** Warns of each bad value, and of each key that looks like ours but is not. */
  public static void check(Configuration conf) {
    all().forEach(setting -> setting.read(conf));
    List<String> known = all().stream().map(Setting::key).collect(toList());
    for (Map.Entry<String, String> property : conf) {
      String key = property.getKey();
      if (key.toLowerCase(Locale.ROOT).startsWith(PREFIX) && !known.contains(key)) {
        Warnings.once(
            String.format(
                "%s is \"%s\", but DoubleR has no such key and ignores it. Its keys are %s.",
                key, property.getValue(), String.join(", ", known)));
      }
    }
  }

  private static Duration parseTimeout(String text) {
    long millis =
        new Configuration(false)
            .getTimeDuration(PREFIX + "timeout", text.replace(" ", ""), SECONDS, MILLISECONDS);
    if (millis < 1000 || millis > Duration.ofHours(1).toMillis()) {
      throw new IllegalArgumentException(text);
    }
    return Duration.ofMillis(millis);
  }

  private static Optional<String> parseRack(String text) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    String rack = NodeBase.normalize(text.startsWith("/") ? text : "/" + text);
    if (rack.isEmpty()) {
      throw new IllegalArgumentException(text);
    }
    return Optional.of(rack);
  }
}
