package org.doubler.namenode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicy;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyInfo;
import org.apache.hadoop.hdfs.protocol.ErasureCodingPolicyState;
import org.apache.hadoop.hdfs.server.namenode.ErasureCodingPolicyManager;

/** The NameNode's erasure-coding policies, which an operator can change at any time. */
final class RegisteredPolicies {
  private ErasureCodingPolicyInfo[] seen;
  private ErasureCodingPolicyState[] seenStates;
  private Policies policies;

  /**
   * Leaves out removed policies. HDFS never forgets one, so a policy that was only tried would
   * otherwise lower the cap for good.
   */
  synchronized Policies current() {
    // Adding a policy replaces this array. Other changes are made in its entries.
    ErasureCodingPolicyInfo[] all = ErasureCodingPolicyManager.getInstance().getPolicies();
    ErasureCodingPolicyState[] states = new ErasureCodingPolicyState[all.length];
    Arrays.setAll(states, i -> all[i].getState());
    if (all != seen || !Arrays.equals(states, seenStates)) {
      List<PolicyShape> shapes = new ArrayList<>();
      for (int i = 0; i < all.length; i++) {
        if (states[i] != ErasureCodingPolicyState.REMOVED) {
          shapes.add(shapeOf(all[i].getPolicy(), states[i] == ErasureCodingPolicyState.ENABLED));
        }
      }
      policies = new Policies(shapes);
      seen = all;
      seenStates = states;
    }
    return policies;
  }

  static PolicyShape shapeOf(ErasureCodingPolicy policy, boolean enabled) {
    return new PolicyShape(
        policy.getNumDataUnits(), policy.getNumParityUnits(), policy.getCellSize(), enabled);
  }
}
