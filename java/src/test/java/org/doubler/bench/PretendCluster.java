package org.doubler.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.protocolPB.DatanodeProtocolClientSideTranslatorPB;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.Time;
import org.doubler.control.Line;
import org.doubler.control.LinkName;
import org.doubler.raid.Member;
import org.doubler.raid.StripeRecord;

/** DataNodes with agents, which act only within {@link #run}. They outlive a NameNode. */
final class PretendCluster implements AutoCloseable {
  private static final int RACKS = 4;
  private static final int RACK_SIZE = 10;
  private static final int TURN_MILLIS = 25;

  private final Map<String, PretendNode> nodes = new HashMap<>();
  private final List<PretendAgent> agents = new ArrayList<>();
  private final Random random = new Random(1);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private DatanodeProtocolClientSideTranslatorPB nameNode;
  private Line line;
  private long heartbeatMillis;
  private boolean polls;

  PretendCluster() {
    for (int number = 0; number < RACKS * RACK_SIZE; number++) {
      PretendNode node = new PretendNode(number, "/rack" + number / RACK_SIZE);
      nodes.put(node.name, node);
      agents.add(new PretendAgent(node, nodes));
    }
  }

  /** As Hadoop would: one replica in one rack, and the others in a second. */
  void place(Block block, int replication) {
    int first = random.nextInt(RACKS);
    int second = (first + 1 + random.nextInt(RACKS - 1)) % RACKS;
    for (int placed = 0; placed < replication; ) {
      int number = (placed == 0 ? first : second) * RACK_SIZE + random.nextInt(RACK_SIZE);
      placed += agents.get(number).node.replicas.put(block.getBlockId(), block) == null ? 1 : 0;
    }
  }

  /** As the RaidNode would: each member and its link on a node of its own, in its code's rack. */
  void place(long stripeId, StripeRecord record) {
    int firstRack = random.nextInt(RACKS);
    Set<Integer> taken = new HashSet<>();
    for (Member member : record.members()) {
      int rack = (firstRack + record.code().rackOf(member.index())) % RACKS;
      int number;
      do {
        number = rack * RACK_SIZE + random.nextInt(RACK_SIZE);
      } while (!taken.add(number));
      agents.get(number).node.replicas.put(member.block().getBlockId(), member.block());
      agents.get(number).links.add(new LinkName(stripeId, member.block()));
    }
  }

  /** As Hadoop's {@code StaticMapping} takes them. */
  String racks() {
    return nodes.values().stream().map(node -> node.name + "=" + node.rack).collect(joining(","));
  }

  /** Registers each node, and sends its full block report. */
  void join(InetSocketAddress address, long heartbeat, boolean withAgents) throws IOException {
    IOUtils.closeStreams(nameNode, line);
    Configuration conf = new Configuration();
    nameNode = new DatanodeProtocolClientSideTranslatorPB(address, conf);
    line = new Line(conf, () -> Collections.singletonList(address));
    heartbeatMillis = heartbeat;
    polls = withAgents;
    for (PretendAgent agent : agents) {
      agent.node.register(nameNode);
    }
    for (PretendAgent agent : agents) {
      for (PretendAgent each : agents) {
        each.node.heartbeatIfDue(heartbeatMillis);
      }
      agent.node.reportAll();
    }
  }

  Line line() {
    return line;
  }

  void run(long millis) throws InterruptedException, ExecutionException {
    long endMillis = Time.now() + millis;
    List<Callable<Void>> lives = new ArrayList<>();
    agents.forEach(agent -> lives.add(() -> live(agent, endMillis)));
    for (Future<Void> life : threads.invokeAll(lives)) {
      life.get();
    }
  }

  private Void live(PretendAgent agent, long endMillis) throws IOException, InterruptedException {
    do {
      agent.node.heartbeatIfDue(heartbeatMillis);
      agent.node.reportChanges();
      if (polls) {
        agent.pollIfDue(line, heartbeatMillis);
      }
      Thread.sleep(TURN_MILLIS);
    } while (Time.now() < endMillis);
    return null;
  }

  /** Silences one node for good, and tells how many members of stripes it had. */
  int killOne() {
    return agents.remove(0).links.size();
  }

  LongSummaryStatistics repairMillis() {
    LongSummaryStatistics all = new LongSummaryStatistics();
    agents.forEach(agent -> all.combine(agent.repairMillis));
    return all;
  }

  /** From the nodes' side: nine links on nine nodes, three to a rack, each by its only replica. */
  long soundStripes() {
    Map<Long, Integer> copies = new HashMap<>();
    agents.forEach(a -> a.node.replicas.keySet().forEach(id -> copies.merge(id, 1, Integer::sum)));
    Map<Long, List<PretendNode>> holders = new HashMap<>();
    for (PretendAgent agent : agents) {
      for (LinkName link : agent.links) {
        long id = link.block().getBlockId();
        if (agent.node.replicas.containsKey(id) && copies.get(id) == 1) {
          holders.computeIfAbsent(link.stripeId(), any -> new ArrayList<>()).add(agent.node);
        }
      }
    }
    return holders.values().stream()
        .filter(all -> all.size() == 9 && new HashSet<>(all).size() == 9)
        .map(all -> all.stream().collect(groupingBy(node -> node.rack)).values())
        .filter(racks -> racks.stream().allMatch(rack -> rack.size() == 3))
        .count();
  }

  @Override
  public void close() {
    IOUtils.closeStreams(nameNode, line);
    threads.shutdown();
  }
}
