package org.doubler.raid;

import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.doubler.config.Settings;

/**
 * The policies of a configuration. One with a bad value is refused whole, with no default in its
 * place, and still claims its path: its files must not fall to a shorter path's other code.
 */
public final class Policies {
  public static final int MAX_POLICIES = 1000;

  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{M}\\p{N}_.-]{1,64}");
  private static final List<String> REPAIRS = Arrays.asList("auto", "sums", "direct");
  private static final int MIN_STRIP_BYTES = 1 << 10;
  private static final int MAX_STRIP_BYTES = 16 << 20;

  /** A step may hold a strip of every block twice over. */
  private static final long MAX_ROW_BYTES = 256 << 20;

  private static final Duration MAX_AFTER = Duration.ofDays(36_500);

  private final Map<String, Policy> byName = new LinkedHashMap<>();
  private final Map<String, String> refusals = new LinkedHashMap<>();
  private final Map<String, String> nameByPath = new HashMap<>();

  public Policies(Configuration conf) {
    for (String name : Settings.POLICIES.read(conf)) {
      try {
        require(byName.size() < MAX_POLICIES, "there are over " + MAX_POLICIES + " policies");
        require(
            NAME.matcher(name).matches(),
            "a name has at most 64 letters, digits, dots, dashes and underscores");
        String path = value(conf, name, "path", "", Policies::parsePath);
        String rival = nameByPath.putIfAbsent(path, name);
        if (rival != null) {
          byName.remove(rival);
          refusals.put(rival, "the policy " + name + " has the same path");
          throw new IllegalArgumentException("the policy " + rival + " has the same path");
        }
        byName.put(name, read(conf, name, path));
      } catch (IllegalArgumentException e) {
        refusals.put(name, e.getMessage());
      }
    }
  }

  private static Policy read(Configuration conf, String name, String path) {
    CodeName code = value(conf, name, "code", "", CodeName::parse);
    return new Policy(
        name,
        path,
        code,
        value(conf, name, "after", "1d", Policies::parseAfter),
        value(conf, name, "strip", "256k", text -> parseStrip(text, code)),
        value(conf, name, "repair", "auto", Policies::parseRepair));
  }

  private static <T> T value(
      Configuration conf, String name, String field, String otherwise, Function<String, T> parser) {
    String key = Settings.POLICY_PREFIX + name + "." + field;
    try {
      String text = conf.getTrimmed(key, "");
      if (!text.isEmpty() || !otherwise.isEmpty()) {
        return parser.apply(text.isEmpty() ? otherwise : text);
      }
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new IllegalArgumentException(
          String.format("%s is \"%s\", but %s", key, conf.getRaw(key).trim(), e.getMessage()), e);
    }
    throw new IllegalArgumentException(key + " is not set");
  }

  private static String parsePath(String text) {
    // As the shell takes it: a URI's path is not percent-decoded.
    URI uri = new Path(text).toUri();
    String path = uri.getPath().isEmpty() && uri.getAuthority() != null ? "/" : uri.getPath();
    require(
        uri.getScheme() == null || uri.getScheme().equalsIgnoreCase("hdfs"), "it must be in HDFS");
    require(path.startsWith("/") && !(path + "/").contains("/../"), "it must be an absolute path");
    require(!Home.contains(path), "that is DoubleR's own folder");
    require(
        !(path + "/").contains("/.snapshot/") && !(path + "/").startsWith("/.reserved/"),
        "Hadoop reserves that path");
    return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
  }

  private static Duration parseAfter(String text) {
    String allowed = "it must be a time such as 30m, 12h or 7d";
    Duration after;
    try {
      after = Settings.parseTime(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(allowed, e);
    }
    require(!after.isNegative() && after.compareTo(MAX_AFTER) <= 0, allowed);
    return after;
  }

  private static int parseStrip(String text, CodeName code) {
    String allowed = "it must be a size from 1k to 16m";
    long bytes;
    try {
      bytes = Settings.parseSize(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(allowed, e);
    }
    require(MIN_STRIP_BYTES <= bytes && bytes <= MAX_STRIP_BYTES, allowed);
    require(bytes * code.n() <= MAX_ROW_BYTES, code.n() + " such strips would pass 256m");
    return (int) bytes;
  }

  private static String parseRepair(String text) {
    String repair = text.toLowerCase(Locale.ROOT);
    require(REPAIRS.contains(repair), "it must be auto, sums or direct");
    return repair;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  public Collection<Policy> accepted() {
    return Collections.unmodifiableCollection(byName.values());
  }

  /** The reason, by each refused policy's name. */
  public Map<String, String> refusals() {
    return Collections.unmodifiableMap(refusals);
  }

  public Optional<Policy> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** The name of the policy, accepted or not, with the longest path that holds {@code path}. */
  public Optional<String> nameFor(String path) {
    if (nameByPath.isEmpty() || !path.startsWith("/") || Home.contains(path)) {
      return Optional.empty();
    }
    for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
      String name = nameByPath.get(path.substring(0, end));
      if (name != null) {
        return Optional.of(name);
      }
    }
    return Optional.ofNullable(nameByPath.get("/"));
  }

  public Optional<Policy> policyFor(String path) {
    return nameFor(path).flatMap(this::named);
  }

  /** Whether an accepted policy's path is {@code path}, or lies below it. */
  public boolean hasPathWithin(String path) {
    String folder = path.endsWith("/") ? path : path + "/";
    return byName.values().stream().anyMatch(policy -> (policy.path() + "/").startsWith(folder));
  }

  /** Equal for two sets of policies that mean the same. */
  @Override
  public String toString() {
    return byName.values() + " " + refusals;
  }
}
