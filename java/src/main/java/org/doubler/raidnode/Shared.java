package org.doubler.raidnode;

import org.doubler.status.VitalsBook;

/** What the monitor keeps during one term as the active NameNode, and other threads may read. */
final class Shared {
  final Namespace namespace;
  final Rules rules;
  final AgentRoster agents;
  final StripeIndex index = new StripeIndex();
  final Observer observer;
  final StripeMaps maps;
  final Intake intake;
  final VitalsBook vitals;
  final StripeTally tally = new StripeTally();
  final Troubles troubles = new Troubles();
  final Verifications verifications = new Verifications();

  /** While this holds, no stripe is begun and no file is lowered. Only the monitor changes it. */
  volatile boolean isPaused;

  Shared(Namespace namespace, Rules rules) {
    this.namespace = namespace;
    this.rules = rules;
    agents = new AgentRoster(namespace.blocks.getDatanodeManager(), rules.heartbeatMillis);
    observer = new Observer(namespace, index, agents, rules);
    maps = new StripeMaps(namespace, agents, rules);
    vitals = new VitalsBook(rules.heartbeatMillis);
    intake = new Intake(rules.heartbeatMillis);
  }
}
