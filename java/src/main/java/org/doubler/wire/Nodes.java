package org.doubler.wire;

import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.net.NetworkTopology;
import org.doubler.model.Fields;

/** A DataNode in a message: all that is needed to reach it, and its rack. */
public final class Nodes {
  /** Names outlive their message, in the lists of nodes that have failed. */
  private static final int MAX_NAME_CHARS = 1000;

  private Nodes() {}

  public static DatanodeInfo read(DataInputStream in) throws IOException {
    String address = in.readUTF();
    String hostName = in.readUTF();
    String uuid = in.readUTF();
    DatanodeID id = new DatanodeID(address, hostName, uuid, in.readUnsignedShort(), 0, 0, 0);
    Fields.require(!uuid.isEmpty(), "a node has no ID");
    Fields.require(
        address.length() + hostName.length() + uuid.length() <= MAX_NAME_CHARS,
        "a node's address, host name and ID have over " + MAX_NAME_CHARS + " characters");
    return new DatanodeInfo.DatanodeInfoBuilder()
        .setNodeID(id)
        .setNetworkLocation(in.readUTF())
        .build();
  }

  public static void write(DataOutput out, DatanodeInfo node) throws IOException {
    out.writeUTF(node.getIpAddr());
    out.writeUTF(node.getHostName());
    out.writeUTF(node.getDatanodeUuid());
    out.writeShort(node.getXferPort());
    out.writeUTF(rackOf(node));
  }

  public static List<DatanodeInfo> readList(DataInputStream in) throws IOException {
    return Fields.readList(in, Nodes::read);
  }

  public static void writeList(DataOutput out, List<DatanodeInfo> nodes) throws IOException {
    out.writeShort(nodes.size());
    for (DatanodeInfo node : nodes) {
      write(out, node);
    }
  }

  public static String rackOf(DatanodeInfo node) {
    String rack = node.getNetworkLocation();
    return rack == null ? NetworkTopology.DEFAULT_RACK : rack;
  }
}
