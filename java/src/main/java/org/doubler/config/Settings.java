package org.doubler.config;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.toList;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.net.NodeBase;
import org.apache.hadoop.util.StringUtils;

/** Every {@code dfs.doubler.*} key. */
public final class Settings {
  private static final String PREFIX = "dfs.doubler.";

  /** Whether new block groups go on the fewest racks that still survive a rack's loss. */
  public static final Setting<Boolean> GROUPING = Setting.flag(PREFIX + "striped.grouping", false);

  /** Whether each rebuilt block of a group is checked against the fingerprints of the survivors. */
  public static final Setting<Boolean> CHECK = Setting.flag(PREFIX + "striped.check", false);

  /** How long a repair or a degraded read waits for a node that it can do without. */
  public static final Setting<Duration> STALL =
      new Setting<>(
          PREFIX + "stall", "5s", "a time from 1s to 1h, such as 5s", Settings::parseTimeout);

  /** How long it waits for one that it cannot. */
  public static final Setting<Duration> TIMEOUT =
      new Setting<>(
          PREFIX + "timeout", "30s", "a time from 1s to 1h, such as 30s", Settings::parseTimeout);

  /** The rack of a client that Hadoop's topology settings do not place. */
  public static final Setting<Optional<String>> CLIENT_RACK =
      new Setting<>(
          PREFIX + "client.rack", "", "a rack's path, such as /rack1", Settings::parseRack);

  /** The names of the RAID layout's policies. Each has its keys under {@link #POLICY_PREFIX}. */
  public static final Setting<List<String>> POLICIES =
      new Setting<>(PREFIX + "policies", "", "a list of names", Settings::parseNames);

  public static final String POLICY_PREFIX = PREFIX + "policy.";

  /** What each DataNode may read a second for RAID work other than repairs. 0 is no limit. */
  public static final Setting<Long> RAID_BANDWIDTH =
      new Setting<>(
          PREFIX + "raid.bandwidth",
          "100m",
          "0, or a size from 1k to 1t, such as 100m",
          Settings::parseBandwidth);

  /** How many RAID repairs a DataNode is the target of at once, and how many other tasks. */
  public static final Setting<Integer> RAID_TASKS =
      new Setting<>(PREFIX + "raid.tasks", "4", "a number from 1 to 32", Settings::parseTasks);

  /** After this long without a heartbeat, a node's RAID blocks are rebuilt. Else Hadoop decides. */
  public static final Setting<Optional<Duration>> RAID_SILENCE =
      new Setting<>(
          PREFIX + "raid.silence", "", "a time from 1s to 1d, such as 2m", Settings::parseSilence);

  private static final List<String> POLICY_FIELDS =
      Arrays.asList("path", "code", "after", "strip", "repair");
  private static final int MAX_RAID_TASKS = 32;

  private Settings() {}

  public static List<Setting<?>> all() {
    return Collections.unmodifiableList(
        Arrays.asList(
            GROUPING,
            CHECK,
            STALL,
            TIMEOUT,
            CLIENT_RACK,
            POLICIES,
            RAID_BANDWIDTH,
            RAID_TASKS,
            RAID_SILENCE));
  }

  /** Warns of each of the {@link #problems}. */
  public static void check(Configuration conf) {
    problems(conf).forEach(Warnings::once);
  }

  /** A sentence or two on each bad value, and on each key that looks like ours but is not. */
  public static List<String> problems(Configuration conf) {
    Set<String> problems = new TreeSet<>();
    all().forEach(setting -> setting.read(conf, problems::add));
    List<String> known = all().stream().map(Setting::key).collect(toList());
    List<String> policies = POLICIES.read(conf);
    for (Map.Entry<String, String> property : conf) {
      String key = property.getKey();
      if (key.startsWith(POLICY_PREFIX)) {
        checkPolicyKey(key, policies, problems);
      } else if (key.toLowerCase(Locale.ROOT).startsWith(PREFIX) && !known.contains(key)) {
        problems.add(
            String.format(
                "%s is \"%s\", but DoubleR has no such key and ignores it. Its keys are %s.",
                key, property.getValue(), String.join(", ", known)));
      }
    }
    return new ArrayList<>(problems);
  }

  private static void checkPolicyKey(String key, List<String> policies, Set<String> problems) {
    String rest = key.substring(POLICY_PREFIX.length());
    int dot = rest.lastIndexOf('.');
    if (dot < 0 || !POLICY_FIELDS.contains(rest.substring(dot + 1))) {
      problems.add(
          String.format(
              "DoubleR has no key %s, and ignores it. A policy's keys end in %s.",
              key, String.join(", ", POLICY_FIELDS)));
    } else if (!policies.contains(rest.substring(0, dot))) {
      problems.add(
          String.format(
              "DoubleR ignores the policy \"%s\", since %s does not list it.",
              rest.substring(0, dot), POLICIES.key()));
    }
  }

  /** Hadoop's heartbeat interval, by which the RAID layout paces itself. */
  public static long heartbeatMillis(Configuration conf) {
    return Math.max(100, conf.getTimeDuration("dfs.heartbeat.interval", 3, SECONDS, MILLISECONDS));
  }

  /** With Hadoop's suffixes, in either case. A bare number is seconds. */
  public static Duration parseTime(String text) {
    String compact = text.replaceAll("\\s", "");
    return Duration.ofMillis(
        new Configuration(false).getTimeDuration(PREFIX + "time", compact, SECONDS, MILLISECONDS));
  }

  /** With Hadoop's binary prefixes, in either case, which B or iB may follow. */
  public static long parseSize(String text) {
    String compact = text.replaceAll("\\s", "").replaceFirst("(?i)(?<=[kmgt])i?b$", "");
    return StringUtils.TraditionalBinaryPrefix.string2long(compact);
  }

  private static Duration parseTimeout(String text) {
    return within(parseTime(text), Duration.ofSeconds(1), Duration.ofHours(1));
  }

  private static Optional<Duration> parseSilence(String text) {
    return text.isEmpty()
        ? Optional.empty()
        : Optional.of(within(parseTime(text), Duration.ofSeconds(1), Duration.ofDays(1)));
  }

  private static long parseBandwidth(String text) {
    long bytes = parseSize(text);
    return bytes == 0 ? 0 : within(bytes, 1L << 10, 1L << 40);
  }

  private static int parseTasks(String text) {
    return within(Integer.parseInt(text), 1, MAX_RAID_TASKS);
  }

  private static <T extends Comparable<T>> T within(T value, T least, T most) {
    if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
      throw new IllegalArgumentException(value.toString());
    }
    return value;
  }

  private static List<String> parseNames(String text) {
    return Arrays.stream(text.split("[,\\s\\u00A0\\uFEFF]+", -1))
        .filter(name -> !name.isEmpty())
        .distinct()
        .collect(toList());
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
