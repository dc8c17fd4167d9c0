package org.doubler.lab;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The keys of one policy of the RAID layout. At first it takes files as soon as they are closed.
 */
public final class RaidPolicy {
  static final String NAMES_KEY = "dfs.doubler.policies";
  static final String KEY_PREFIX = "dfs.doubler.policy.";

  private final String name;
  private final Map<String, String> settings = new LinkedHashMap<>();

  public RaidPolicy(String name, String path, String code) {
    this.name = name;
    set("path", path).set("code", code).after("0s");
  }

  /** A policy that is named after its path. */
  public static RaidPolicy of(String path, String code) {
    return new RaidPolicy("at" + path.replaceAll("[^A-Za-z0-9]", "_"), path, code);
  }

  public RaidPolicy after(String age) {
    return set("after", age);
  }

  /** Leaves files alone until {@link Raid#encode} asks for them. */
  public RaidPolicy onCommand() {
    return after("1000d");
  }

  public RaidPolicy strip(Object size) {
    return set("strip", size);
  }

  public RaidPolicy repair(String kind) {
    return set("repair", kind);
  }

  private RaidPolicy set(String field, Object value) {
    settings.put(KEY_PREFIX + name + "." + field, String.valueOf(value));
    return this;
  }

  String name() {
    return name;
  }

  Map<String, String> settings() {
    return settings;
  }
}
