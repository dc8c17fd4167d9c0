package org.doubler.status;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.doubler.model.Fields;

/** One DataNode and its agent. Its maker fills it. */
public final class NodeStatus {
  /** How Hadoop sees the node. */
  public enum State {
    LIVE,
    /** It has missed ten heartbeats, and nothing is rebuilt for it yet. */
    SILENT,
    /** Being decommissioned, decommissioned, or in maintenance. */
    LEAVING,
    DEAD
  }

  /** What has been heard of its agent. */
  public enum Agent {
    WORKING,
    /** It lacks the library or a hook, and so repairs nothing. */
    IMPAIRED,
    /** It works, but is of a release that sends no vitals. */
    EARLIER,
    NONE,
    /** Not heard yet, or this NameNode is not the one that agents call. */
    UNKNOWN
  }

  /** Of its data-transfer port. */
  public final String address;

  public final String host;
  public final String rack;
  public final State state;
  public Agent agent = Agent.UNKNOWN;

  // Empty or 0 without vitals.
  public String release = "";
  public int protocol;
  public String kernel = "";
  public final List<Trouble> troubles = new ArrayList<>();

  public NodeStatus(String address, String host, String rack, State state) {
    this.address = address;
    this.host = host;
    this.rack = rack;
    this.state = state;
  }

  /** Whether it may be given blocks. */
  public boolean isInService() {
    return state == State.LIVE || state == State.SILENT;
  }

  /** Whether it is in service, and not known to be unable to keep RAID blocks. */
  public boolean mayKeepRaidBlocks() {
    return isInService() && agent != Agent.NONE && agent != Agent.IMPAIRED;
  }

  public String name() {
    return address.startsWith(host + ":") ? address : host + " (" + address + ")";
  }

  static NodeStatus readFrom(DataInputStream in, List<Trouble> known) throws IOException {
    NodeStatus node =
        new NodeStatus(in.readUTF(), in.readUTF(), in.readUTF(), Parts.readEnum(in, State.class));
    node.agent = Parts.readEnum(in, Agent.class);
    node.release = in.readUTF();
    node.protocol = in.readUnsignedShort();
    node.kernel = in.readUTF();
    for (int number : Fields.readNumbers(in)) {
      Fields.require(number < known.size(), "a node's trouble is not listed");
      node.troubles.add(known.get(number));
    }
    return node;
  }

  /** Troubles go by number, since one mistake is usually on every node. */
  void writeTo(DataOutput out, Map<Trouble, Integer> numbers) throws IOException {
    Parts.writeText(out, address, Parts.NAME_CHARS);
    Parts.writeText(out, host, Parts.NAME_CHARS);
    Parts.writeText(out, rack, Parts.NAME_CHARS);
    out.writeUTF(state.name());
    out.writeUTF(agent.name());
    Parts.writeText(out, release, Parts.WORD_CHARS);
    out.writeShort(protocol);
    Parts.writeText(out, kernel, Parts.WORD_CHARS);
    Fields.writeNumbers(
        out,
        troubles.stream().map(numbers::get).filter(Objects::nonNull).mapToInt(n -> n).toArray());
  }
}
