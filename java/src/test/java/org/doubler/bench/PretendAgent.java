package org.doubler.bench;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.Time;
import org.doubler.control.Channel;
import org.doubler.control.CodeFacts;
import org.doubler.control.Line;
import org.doubler.control.LinkName;
import org.doubler.control.LinkNews;
import org.doubler.control.NewReplica;
import org.doubler.control.Orders;
import org.doubler.control.Outcome;
import org.doubler.control.Pass;
import org.doubler.control.Poll;
import org.doubler.control.Refusal;
import org.doubler.control.Task;
import org.doubler.raid.Fingerprint;
import org.doubler.raid.Member;

/** Polls as an agent does, and ends each task at once without moving a byte. */
final class PretendAgent {
  private static final DataChecksum CHECKSUM =
      DataChecksum.newDataChecksum(DataChecksum.Type.CRC32C, 512);

  final PretendNode node;
  final Set<LinkName> links = new HashSet<>();

  /** The time at which each repair came. */
  final LongSummaryStatistics repairMillis = new LongSummaryStatistics();

  private final Map<String, PretendNode> cluster;
  private final List<LinkNews> news = new ArrayList<>();
  private final List<Outcome> outcomes = new ArrayList<>();
  private List<CodeFacts> codes = Collections.emptyList();
  private long session;
  private long ordersSeen;
  private long dueMillis;

  PretendAgent(PretendNode node, Map<String, PretendNode> cluster) {
    this.node = node;
    this.cluster = cluster;
  }

  void pollIfDue(Line line, long heartbeatMillis) throws IOException {
    if (Time.now() < dueMillis) {
      return;
    }
    List<LinkNews> page = news.subList(0, Math.min(news.size(), Poll.MAX_LINKS));
    boolean allTold = session != 0 && page.size() == news.size();
    List<Outcome> ended = outcomes.subList(0, allTold ? outcomes.size() : 0);
    Poll poll = new Poll(session, ordersSeen, page, allTold, ended, codes);
    try {
      Orders orders = line.call(Orders::readFrom, Channel.POLL, Pass.unsigned(node.name), poll);
      page.clear();
      ended.clear();
      obey(orders);
      boolean hasNews = !news.isEmpty() || !outcomes.isEmpty() || !codes.isEmpty();
      dueMillis = Time.now() + (hasNews ? 0 : orders.pauseMillis());
    } catch (Refusal refusal) {
      if (refusal.code() != Channel.LATER) {
        throw refusal;
      }
      dueMillis = Time.now() + heartbeatMillis;
    }
  }

  private void obey(Orders orders) {
    ordersSeen = orders.number();
    if (orders.session() != session) {
      session = orders.session();
      news.clear();
      links.forEach(link -> news.add(new LinkNews(link, LinkNews.State.HELD)));
    }
    codes =
        orders.codesToDescribe().stream()
            .map(code -> new CodeFacts(code, UserFiles.SHAPE.subBlocks(), ""))
            .collect(toList());
    for (LinkName link : orders.releases()) {
      links.remove(link);
      news.add(new LinkNews(link, LinkNews.State.GONE));
    }
    orders.tasks().forEach(this::pretend);
  }

  static Fingerprint fingerprintOf(Block block) {
    return new Fingerprint(block.hashCode(), CHECKSUM);
  }

  private void pretend(Task task) {
    Map<Integer, Fingerprint> found = new TreeMap<>();
    for (NewReplica replica : task.replicas()) {
      cluster.get(replica.node().getDatanodeUuid()).receive(replica.block(), replica.replaces());
      found.put(replica.index(), fingerprintOf(replica.block()));
    }
    if (task.kind() == Task.Kind.HOLD) {
      Member member = task.stripe().record().member(task.index()).get();
      LinkName link = new LinkName(task.stripe().id(), member.block());
      links.add(link);
      news.add(new LinkNews(link, LinkNews.State.HELD));
    }
    if (task.isUrgent()) {
      repairMillis.accept(Time.now());
    }
    outcomes.add(new Outcome(task.id(), "", found, Collections.emptyList()));
  }
}
