package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.doubler.model.Fields;

/** All that one NameNode knows of DoubleR at one moment. Its maker fills it. */
public final class Snapshot implements Fields.Writable {
  public static final int MAX_RISKS = 20;
  static final int MAX_LINKS = 2000;
  private static final int MAX_NODE_TROUBLES = 200;

  /** What the NameNode is doing. */
  public enum Role {
    ACTIVE,
    /** Active, but it has not heard of all blocks and agents, so its figures may be short. */
    STARTING,
    /** It knows the nodes and the policies, and nothing that agents tell. */
    STANDBY
  }

  public Role role = Role.STANDBY;
  public String nameNode = "";
  public String release = "";
  public boolean isPaused;
  public boolean isGrouping;

  /** Whether it has the paths of risks, and troubles. Only the superuser's has. */
  public boolean hasDetails;

  public Health striped = Health.EMPTY;
  public Health raid = Health.EMPTY;
  public long badlyPlacedStripes;
  public long raidBacklog;
  public Recovery recovery = Recovery.UNKNOWN;
  public long rebuiltBytesPerSecond;
  public long crossRackBytesPerSecond;

  /** The agents' counters, summed. */
  public final Map<String, Long> counters = new TreeMap<>();

  /** The NameNode's own. */
  public final List<Trouble> troubles = new ArrayList<>();

  public final List<NodeStatus> nodes = new ArrayList<>();
  public final List<PolicyStatus> policies = new ArrayList<>();

  /** The nearest to loss first. */
  public final List<Risk> risks = new ArrayList<>();

  /** The busiest first. */
  public final List<RackLink> links = new ArrayList<>();

  public long counter(String name) {
    return counters.getOrDefault(name, 0L);
  }

  /** Across racks, against repairs that fetch {@code k} whole blocks. */
  public long savedCrossRackBytes() {
    return counter("DirectCrossRackBytes") - counter("RepairCrossRackBytes");
  }

  public long savedDiskBytes() {
    return policies.stream().mapToLong(PolicyStatus::savedBytes).sum();
  }

  public long count(NodeStatus.State state) {
    return nodes.stream().filter(node -> node.state == state).count();
  }

  /** Leaves out dead nodes. */
  public long count(NodeStatus.Agent agent) {
    return nodes.stream().filter(n -> n.state != NodeStatus.State.DEAD && n.agent == agent).count();
  }

  public static Snapshot readFrom(DataInputStream in) throws IOException {
    Snapshot seen = new Snapshot();
    seen.role = Parts.readEnum(in, Role.class);
    seen.nameNode = in.readUTF();
    seen.release = in.readUTF();
    seen.isPaused = in.readBoolean();
    seen.isGrouping = in.readBoolean();
    seen.hasDetails = in.readBoolean();
    seen.striped = Health.readFrom(in);
    seen.raid = Health.readFrom(in);
    seen.badlyPlacedStripes = in.readLong();
    seen.raidBacklog = in.readLong();
    seen.recovery = Recovery.readFrom(in);
    seen.rebuiltBytesPerSecond = in.readLong();
    seen.crossRackBytesPerSecond = in.readLong();
    Parts.readCounts(in, Vitals.MAX_COUNTERS, seen.counters);
    seen.troubles.addAll(Fields.readList(in, Trouble::readFrom));
    List<Trouble> ofNodes = Fields.readList(in, MAX_NODE_TROUBLES, "troubles", Trouble::readFrom);
    seen.nodes.addAll(Fields.readList(in, rest -> NodeStatus.readFrom(rest, ofNodes)));
    seen.policies.addAll(Fields.readList(in, PolicyStatus::readFrom));
    seen.risks.addAll(Fields.readList(in, Risk::readFrom));
    seen.links.addAll(Fields.readList(in, RackLink::readFrom));
    return seen;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(role.name());
    Parts.writeText(out, nameNode, Parts.NAME_CHARS);
    Parts.writeText(out, release, Parts.WORD_CHARS);
    out.writeBoolean(isPaused);
    out.writeBoolean(isGrouping);
    out.writeBoolean(hasDetails);
    striped.writeTo(out);
    raid.writeTo(out);
    out.writeLong(badlyPlacedStripes);
    out.writeLong(raidBacklog);
    recovery.writeTo(out);
    out.writeLong(rebuiltBytesPerSecond);
    out.writeLong(crossRackBytesPerSecond);
    Parts.writeCounts(out, counters);
    Fields.writeList(out, troubles);
    Map<Trouble, Integer> numbers = new LinkedHashMap<>();
    nodes.stream()
        .flatMap(node -> node.troubles.stream())
        .distinct()
        .limit(MAX_NODE_TROUBLES)
        .forEach(trouble -> numbers.put(trouble, numbers.size()));
    Fields.writeList(out, numbers.keySet());
    out.writeShort(nodes.size());
    for (NodeStatus node : nodes) {
      node.writeTo(out, numbers);
    }
    Fields.writeList(out, policies);
    Fields.writeList(out, risks);
    Fields.writeList(out, links);
  }
}
