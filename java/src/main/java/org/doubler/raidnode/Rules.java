package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.doubler.config.Settings;
import org.doubler.config.Warnings;
import org.doubler.control.CodeFacts;
import org.doubler.raid.Cluster;
import org.doubler.raid.Policies;
import org.doubler.raid.Policy;
import org.doubler.raid.Shape;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings as they are now, and whether each policy can be followed. Any thread reads it. */
final class Rules {
  private static final Logger LOG = LoggerFactory.getLogger(Rules.class);
  private static final int MAX_CODES_KNOWN = 2 * Policies.MAX_POLICIES;

  final long heartbeatMillis;

  private final Configuration atStart;
  private final Supplier<Optional<String>> missingHook;
  private final Map<String, CodeFacts> codes = new ConcurrentHashMap<>();
  private volatile Policies policies;
  private volatile List<String> keyProblems;
  private volatile long bytesPerSecond;
  private volatile int tasks;
  private volatile Optional<Duration> silence;

  /** {@code missingHook} says what the NameNode lacks to keep encoded files safe, if anything. */
  Rules(Configuration conf, Supplier<Optional<String>> missingHook) {
    atStart = conf;
    this.missingHook = missingHook;
    heartbeatMillis = Settings.heartbeatMillis(conf);
    take(conf);
  }

  /** Reads the NameNode's configuration files again. A file that does not parse changes nothing. */
  void reload() {
    try {
      Configuration fresh = new Configuration(atStart);
      fresh.reloadConfiguration();
      take(fresh);
    } catch (RuntimeException e) {
      Warnings.once("DoubleR keeps its settings, since it cannot read the configuration: " + e);
    }
  }

  private void take(Configuration conf) {
    keyProblems = Settings.problems(conf);
    keyProblems.forEach(Warnings::once);
    Policies read = new Policies(conf);
    if (policies == null || !read.toString().equals(policies.toString())) {
      read.accepted().forEach(policy -> LOG.info("RAID policy {}", policy));
      read.refusals().forEach((name, reason) -> LOG.warn("{}", refusal(name, reason)));
    }
    policies = read;
    bytesPerSecond = Settings.RAID_BANDWIDTH.read(conf);
    tasks = Settings.RAID_TASKS.read(conf);
    silence = Settings.RAID_SILENCE.read(conf);
  }

  static String refusal(String policy, String reason) {
    return "the policy " + policy + " is refused, and its files stay replicated: " + reason;
  }

  Policies policies() {
    return policies;
  }

  List<String> keyProblems() {
    return keyProblems;
  }

  Optional<String> missingHook() {
    return missingHook.get();
  }

  long bytesPerSecond() {
    return bytesPerSecond;
  }

  int tasks() {
    return tasks;
  }

  Optional<Duration> silence() {
    return silence;
  }

  /** How long Hadoop itself waits for a silent node, unless the operator has said otherwise. */
  long silenceMillis() {
    long recheckMillis =
        atStart.getLong(
            DFSConfigKeys.DFS_NAMENODE_HEARTBEAT_RECHECK_INTERVAL_KEY,
            DFSConfigKeys.DFS_NAMENODE_HEARTBEAT_RECHECK_INTERVAL_DEFAULT);
    return silence.map(Duration::toMillis).orElse(2 * recheckMillis + 10 * heartbeatMillis);
  }

  /** The kind of repair for stripes that a policy made. It is no part of what is stored. */
  String repairOf(String policy) {
    return policies.named(policy).map(Policy::repair).orElse("auto");
  }

  /** Only an agent's engine knows which codes exist. */
  List<String> codesToDescribe() {
    return policies.accepted().stream()
        .map(policy -> policy.code().toString())
        .filter(name -> !codes.containsKey(name))
        .distinct()
        .collect(toList());
  }

  void learn(CodeFacts facts) {
    if (codes.size() >= MAX_CODES_KNOWN) {
      codes.clear();
    }
    codes.put(facts.name(), facts);
  }

  /** Whether {@link #whyNot} may change its mind as soon as an agent has answered. */
  boolean isUndescribed(Policy policy) {
    return !codes.containsKey(policy.code().toString());
  }

  Optional<String> whyNot(Policy policy, Cluster cluster) {
    CodeFacts facts = codes.get(policy.code().toString());
    if (missingHook.get().isPresent()) {
      return missingHook.get();
    }
    if (facts != null && !facts.exists()) {
      return Optional.of(facts.problem());
    }
    Optional<String> racks = cluster.whyNot(policy.code());
    return racks.isPresent() || facts != null
        ? racks
        : Optional.of("no agent has checked its code yet");
  }

  /** Why no file at {@code path} will be encoded as things are, if none will. */
  Optional<String> refusalAt(String path, Cluster cluster) {
    Policies now = policies;
    Optional<String> name = now.nameFor(path);
    if (!name.isPresent()) {
      return Optional.of("no policy covers it");
    }
    Optional<Policy> policy = now.named(name.get());
    return (policy.isPresent()
            ? whyNot(policy.get(), cluster)
            : Optional.of(now.refusals().get(name.get())))
        .map(reason -> refusal(name.get(), reason));
  }

  /** Whether the policy at {@code path} lacks only an agent's word on its code. */
  boolean isAboutToBeChecked(String path, Cluster cluster) {
    return policies
        .policyFor(path)
        .filter(
            policy ->
                isUndescribed(policy)
                    && !cluster.whyNot(policy.code()).isPresent()
                    && !missingHook.get().isPresent())
        .isPresent();
  }

  /** Nothing if the policy cannot be followed now. */
  Optional<Recipe> recipeOf(Policy policy, Cluster cluster) {
    return Optional.ofNullable(codes.get(policy.code().toString()))
        .filter(facts -> !whyNot(policy, cluster).isPresent())
        .map(
            facts ->
                new Recipe(
                    policy.name(),
                    new Shape(policy.code(), facts.subBlocks(), policy.stripBytes())));
  }
}
