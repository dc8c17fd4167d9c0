package org.doubler.datanode;

import java.io.IOException;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.doubler.hadoop.ActiveNameNode;
import org.doubler.hadoop.BlockTokens;

/** This node's part in the RAID layout of one block pool. */
final class RaidPool {
  final String id;
  final Links links;
  final LinkSite site;
  final Stripes stripes;
  final RaidNodeLine line;

  /** Whether the RaidNode answered the last poll. */
  volatile boolean isAnswered;

  RaidPool(
      DataNode dataNode,
      String id,
      ActiveNameNode active,
      DataNodeSite node,
      BlockTokens tokens,
      int timeoutMillis)
      throws IOException {
    this.id = id;
    links = new Links(dataNode, id);
    links.followDisks();
    site = new LinkSite(node, links, timeoutMillis);
    stripes = new Stripes(id, node, site, tokens, timeoutMillis);
    line = new RaidNodeLine(dataNode, id, active);
  }
}
