package org.doubler.status;

import org.doubler.status.NodeStatus.Agent;
import org.doubler.status.NodeStatus.State;

/** Values for tests to change. */
public final class Samples {
  private Samples() {}

  /** Of an agent that has rebuilt so many bytes, and fetched twice that from {@code /b}. */
  public static Vitals vitals(long run, long takenAtMillis, long bytes) {
    Vitals vitals = new Vitals();
    vitals.run = run;
    vitals.takenAtMillis = takenAtMillis;
    vitals.release = "1.0";
    vitals.protocol = 2;
    vitals.kernel = "avx2";
    vitals.counters.put("BytesRebuilt", bytes);
    vitals.bytesFromRack.put("/b", 2 * bytes);
    return vitals;
  }

  /** A cluster at rest with RS-6-3, and racks {@code /r0}, {@code /r1} and so on of these sizes. */
  public static Snapshot healthy(int... rackSizes) {
    Snapshot seen = new Snapshot();
    seen.role = Snapshot.Role.ACTIVE;
    seen.nameNode = "nn1:8020";
    seen.release = "1.0";
    seen.hasDetails = true;
    seen.recovery = new Recovery(0, 0, 0, 0, true);
    seen.policies.add(PolicyStatus.striped("RS-6-3-1024k", "rs", 6, 3));
    for (int rack = 0; rack < rackSizes.length; rack++) {
      for (int number = 0; number < rackSizes[rack]; number++) {
        seen.nodes.add(node("n" + rack + "-" + number, "/r" + rack, State.LIVE));
      }
    }
    return seen;
  }

  public static NodeStatus node(String host, String rack, State state) {
    NodeStatus node = new NodeStatus(host + ":9866", host, rack, state);
    node.agent = Agent.WORKING;
    node.release = "1.0";
    node.kernel = "avx2";
    return node;
  }

  public static PolicyStatus raidPolicy() {
    PolicyStatus policy = new PolicyStatus(Layout.RAID, "cold");
    policy.n = 9;
    policy.k = 6;
    policy.racks = 3;
    policy.code = "DRC(9,6,3)";
    policy.path = "/cold";
    return policy;
  }

  /** With so many of ten stripes left, and something in every list. */
  public static Snapshot recovering(int left) {
    Snapshot seen = healthy(1, 1);
    seen.recovery = new Recovery(10 - left, left, 4000, left == 0 ? 0 : 0.5, left == 0);
    seen.striped = new Health(10, left, 0);
    seen.rebuiltBytesPerSecond = 1 << 20;
    seen.crossRackBytesPerSecond = 2 << 20;
    seen.counters.put("DirectCrossRackBytes", 4L << 20);
    seen.counters.put("RepairCrossRackBytes", 1L << 20);
    seen.policies.add(raidPolicy());
    seen.risks.add(new Risk(Layout.STRIPED, "blk_-16", "RS-6-3-1024k", 2, "/a\n\033[2Jb"));
    seen.links.add(new RackLink("/r0", "/r1", 9, 1));
    seen.nodes.get(0).troubles.add(new Trouble(Trouble.Kind.KEY, "a key"));
    return seen;
  }
}
