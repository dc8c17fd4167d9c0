package org.doubler.client;

import static java.util.stream.Collectors.toList;

import java.io.DataInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlocks;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.util.Time;
import org.doubler.config.Warnings;
import org.doubler.model.Fields;
import org.doubler.raid.Home;
import org.doubler.repair.MissingAgents;
import org.doubler.wire.Connection;
import org.doubler.wire.Nodes;
import org.doubler.wire.Replica;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One file system's way to the agents that serve readers of the RAID layout. */
final class Agents {
  private static final Logger LOG = LoggerFactory.getLogger(Agents.class);
  private static final int LIST_VERSION = 1;

  private final ClientDialer dialer;
  private final DFSClient client;
  private final ClientRack clientRack;
  private final MissingAgents missing = new MissingAgents(Time::monotonicNow);
  private final int timeoutMillis;

  Agents(ClientDialer dialer, ClientRack clientRack, int timeoutMillis) {
    this.dialer = dialer;
    client = dialer.client();
    this.clientRack = clientRack;
    this.timeoutMillis = timeoutMillis;
  }

  DFSClient client() {
    return client;
  }

  MissingAgents missing() {
    return missing;
  }

  /**
   * Those that the RaidNode has published, if it has. The list may be stale. At a Router, {@link
   * Home#AGENTS} is the default nameservice's, whose nodes may not serve this pool.
   */
  List<DatanodeInfo> listed(String blockPool) {
    try {
      return listedIn(Home.agentsAtRouter(blockPool));
    } catch (IOException notMounted) {
      LOG.debug("No list of agents is mounted for {}", blockPool, notMounted);
    }
    try {
      return listedIn(Home.AGENTS);
    } catch (FileNotFoundException noStripes) {
      return Collections.emptyList();
    } catch (IOException e) {
      if (isFromARouter(e)) {
        Warnings.once(
            String.format(
                "The Router gives no list of agents. Mount the %s of pool %s at %1$s/%2$s.",
                Home.FOLDER, blockPool));
      } else {
        LOG.warn("Cannot read the list of agents in {}: {}", Home.AGENTS, e.toString());
      }
      return Collections.emptyList();
    }
  }

  /** Clients lack the Router's classes, and its versions differ in which they throw. */
  private static boolean isFromARouter(IOException failure) {
    return failure instanceof RemoteException
        && ((RemoteException) failure).getClassName().contains(".server.federation.");
  }

  private List<DatanodeInfo> listedIn(String path) throws IOException {
    byte[] list = client.getXAttr(path, Home.AGENTS_XATTR);
    Fields.require(list != null, "it is empty");
    return Fields.decode(list, Agents::readList);
  }

  /** The pool's nodes that hold the start of a file, or the first files of its folder. */
  List<DatanodeInfo> near(String path, String blockPool) {
    List<LocatedBlocks> files = new ArrayList<>();
    try {
      files.add(client.getLocatedBlocks(path, 0));
      String folder = path.substring(0, Math.max(1, path.lastIndexOf('/')));
      DirectoryListing page = client.listPaths(folder, HdfsFileStatus.EMPTY_NAME, true);
      for (HdfsFileStatus entry : page == null ? new HdfsFileStatus[0] : page.getPartialListing()) {
        if (entry instanceof HdfsLocatedFileStatus) {
          files.add(((HdfsLocatedFileStatus) entry).getLocatedBlocks());
        }
      }
    } catch (IOException e) {
      LOG.debug("Cannot locate the blocks near {}", path, e);
    }
    return MissingBlock.holdersOf(
        files.stream()
            .filter(Objects::nonNull)
            .flatMap(file -> file.getLocatedBlocks().stream())
            .filter(block -> block.getBlock().getBlockPoolId().equals(blockPool))
            .collect(toList()));
  }

  static List<DatanodeInfo> readList(DataInputStream in) throws IOException {
    Fields.require(in.readUnsignedByte() == LIST_VERSION, "it is of a later release");
    return Nodes.readList(in);
  }

  /**
   * One node of each rack in turn, so that a dead rack holds nobody up for long. The client's own
   * rack is usually the cheapest, and leads. The rest is random, which spreads the work.
   */
  List<DatanodeInfo> inOrderToAsk(Collection<DatanodeInfo> nodes) {
    List<DatanodeInfo> shuffled = nodes.stream().distinct().collect(toList());
    Collections.shuffle(shuffled);
    Map<String, Integer> seenInRack = new HashMap<>();
    Map<DatanodeInfo, Integer> turns = new HashMap<>();
    for (DatanodeInfo node : shuffled) {
      turns.put(node, seenInRack.merge(Nodes.rackOf(node), 1, Integer::sum));
    }
    Optional<String> own = clientRack.known();
    List<DatanodeInfo> ordered = new ArrayList<>(shuffled);
    ordered.sort(
        Comparator.<DatanodeInfo, Integer>comparing(turns::get)
            .thenComparing(node -> !own.equals(Optional.of(Nodes.rackOf(node)))));
    return ordered;
  }

  /** How long a reader that has other agents to ask waits: long enough for one to meet a stall. */
  int hurriedMillis() {
    return 2 * dialer.slowNodes().stallMillis();
  }

  Connection connect(Replica agent, boolean isInAHurry) throws IOException {
    return dialer
        .connections()
        .toAgent(agent, isInAHurry ? Math.min(hurriedMillis(), timeoutMillis) : timeoutMillis);
  }

  /** The client's rack. It may be on one of {@code nodes}. */
  String ownRack(Peer connected, List<Replica> nodes) {
    return clientRack.find(nodes, any -> connected.getLocalAddressString());
  }
}
