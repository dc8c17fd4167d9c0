package org.doubler.raidnode;

import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.doubler.raid.Cluster;
import org.doubler.raid.Policies;
import org.doubler.raid.Policy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the files under the policies: by a walk now and then, and else by what clients do. */
final class Finder {
  private static final Logger LOG = LoggerFactory.getLogger(Finder.class);

  /** An hour. It catches whatever the audit hook could not see. */
  private static final int WALK_HEARTBEATS = 1200;

  private static final int MAX_PENDING = 100_000;

  private final Shared shared;
  private final Chores chores;
  private final TreeWalk walk;
  private Set<String> possiblePolicies = Collections.emptySet();
  private Set<String> refusals = Collections.emptySet();

  Finder(Shared shared, Chores chores) {
    this.shared = shared;
    this.chores = chores;
    walk = new TreeWalk(shared.namespace);
    chores.walkDue(0);
  }

  /** Starts a walk if a policy has become possible, and says so if one no longer is. */
  void reviewPolicies() {
    Set<String> possible = new HashSet<>();
    Set<String> refused = new HashSet<>();
    Cluster cluster = shared.agents.cluster();
    // In safe mode, nodes may still be joining, and nothing would be encoded anyway.
    boolean worthTelling = shared.namespace.isWritable() && !cluster.nodes().isEmpty();
    for (Policy policy : shared.rules.policies().accepted()) {
      Optional<String> whyNot = shared.rules.whyNot(policy, cluster);
      if (!whyNot.isPresent()) {
        possible.add(policy.toString());
      } else if (worthTelling
          && (cluster.keepers().isEmpty() || !shared.rules.isUndescribed(policy))) {
        refused.add(Rules.refusal(policy.name(), whyNot.get()));
      }
    }
    refused.stream().filter(text -> !refusals.contains(text)).forEach(text -> LOG.warn("{}", text));
    // A policy that goes may leave its files to one with a shorter path.
    if (!possible.equals(possiblePolicies)) {
      chores.walkDue(0);
    }
    possiblePolicies = possible;
    refusals = refused;
  }

  /** A file or folder was made, renamed or changed here. */
  void touched(String path) throws IOException {
    if (walk.pending() >= MAX_PENDING) {
      chores.walkDue(0);
    } else if (shared.rules.policies().nameFor(path).isPresent()) {
      add(path);
    } else {
      for (Policy policy : shared.rules.policies().accepted()) {
        if ((policy.path() + "/").startsWith(path.endsWith("/") ? path : path + "/")) {
          add(policy.path());
        }
      }
    }
  }

  private void add(String path) throws IOException {
    INode inode = shared.namespace.read(() -> shared.namespace.inode(path));
    if (inode != null) {
      walk.add(inode.getId());
    }
  }

  boolean isWalking() {
    return !walk.isDone();
  }

  /** The IDs of the next few files. */
  List<Long> next() throws IOException {
    if (walk.isDone() && chores.takeWalk()) {
      chores.walkDue(WALK_HEARTBEATS * shared.rules.heartbeatMillis);
      Policies policies = shared.rules.policies();
      for (Policy policy : policies.accepted()) {
        String parent = policy.path().substring(0, Math.max(1, policy.path().lastIndexOf('/')));
        if (policy.path().equals("/") || !policies.policyFor(parent).isPresent()) {
          add(policy.path());
        }
      }
    }
    return walk.isDone() ? Collections.emptyList() : walk.next(INode::getId);
  }
}
