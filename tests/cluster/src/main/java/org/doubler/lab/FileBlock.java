package org.doubler.lab;

import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;

/** Where the NameNode placed one block of a file that is not striped, when it was asked. */
public final class FileBlock {
  private final String file;
  private final short replication;
  private final LocatedBlock located;
  private final List<Replica> replicas = new ArrayList<>();
  private final List<Node> listed = new ArrayList<>();
  private final List<Node> leaving = new ArrayList<>();

  FileBlock(
      String file,
      short replication,
      int index,
      LocatedBlock located,
      Function<DatanodeInfo, Node> nodes) {
    this.file = file;
    this.replication = replication;
    this.located = located;
    for (DatanodeInfo holder : located.getLocations()) {
      Node node = nodes.apply(holder);
      listed.add(node);
      if (holder.isDecommissionInProgress()) {
        leaving.add(node);
      }
      if (!located.isCorrupt() && !holder.isDecommissioned()) {
        replicas.add(new Replica(index, located.getBlock(), node));
      }
    }
  }

  public String file() {
    return file;
  }

  /** That of its file. */
  public short replication() {
    return replication;
  }

  /** Where it starts in its file. */
  public long offset() {
    return located.getStartOffset();
  }

  public long length() {
    return located.getBlockSize();
  }

  public ExtendedBlock block() {
    return located.getBlock();
  }

  /** Without those that the NameNode knows to be corrupt, dead or decommissioned. */
  public List<Replica> replicas() {
    return Collections.unmodifiableList(replicas);
  }

  /** The nodes of {@link #replicas}. */
  public List<Node> nodes() {
    return replicas.stream().map(Replica::node).collect(toList());
  }

  /** The one replica. */
  public Replica replica() {
    if (replicas.size() != 1) {
      throw new IllegalStateException(this + " does not have one replica");
    }
    return replicas.get(0);
  }

  boolean isListedOn(Node node) {
    return listed.contains(node);
  }

  /** Why it does not have just as many good replicas as its file asks for. */
  Optional<String> flaw() {
    if (replicas.size() != replication) {
      return Optional.of(this + " should have " + replication + " replicas");
    }
    if (!nodes().stream().allMatch(Node::isRunning)) {
      return Optional.of(this + " has a replica on a dead node");
    }
    return leaving.stream().findFirst().map(node -> this + " has not left " + node);
  }

  @Override
  public String toString() {
    return block().getLocalBlock() + " of " + file + " on " + nodes();
  }
}
