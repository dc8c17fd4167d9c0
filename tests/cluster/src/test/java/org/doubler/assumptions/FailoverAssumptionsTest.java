package org.doubler.assumptions;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.File;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.XAttr;
import org.apache.hadoop.fs.XAttrSetFlag;
import org.apache.hadoop.ha.HAServiceProtocol.RequestSource;
import org.apache.hadoop.ha.HAServiceProtocol.StateChangeRequestInfo;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.XAttrHelper;
import org.apache.hadoop.hdfs.client.BlockReportOptions;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.net.NetUtils;
import org.apache.hadoop.util.ExitUtil;
import org.doubler.hadoop.ActiveNameNode;
import org.doubler.lab.Await;
import org.doubler.lab.HostsFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two stock NameNodes that share a folder of edits, and one DataNode. See docs/hadoop.md. */
@Tag("every-hadoop")
@Tag("slow")
class FailoverAssumptionsTest {
  private static final StateChangeRequestInfo BY_HAND =
      new StateChangeRequestInfo(RequestSource.REQUEST_BY_USER);
  private static final XAttr RECORD = XAttrHelper.buildXAttr("trusted.record", new byte[] {7});

  @TempDir File folder;
  private final Configuration shared = new HdfsConfiguration();
  private final Deque<Runnable> stops = new ArrayDeque<>();
  private NameNode first;
  private NameNode second;
  private DataNode dataNode;

  @BeforeEach
  void start() throws IOException {
    HostsFile.write(Collections.emptyList());
    ExitUtil.disableSystemExit();
    DefaultMetricsSystem.setMiniClusterMode(true);
    shared.set("dfs.nameservices", "pair");
    shared.set("dfs.ha.namenodes.pair", "first,second");
    shared.set("dfs.namenode.shared.edits.dir", uriOf("edits"));
    shared.set("dfs.datanode.data.dir", uriOf("data"));
    shared.set("dfs.datanode.hostname", "127.0.0.1");
    shared.set("dfs.heartbeat.interval", "200ms");
    shared.set("dfs.ha.standby.checkpoints", "false");
    shared.set("hadoop.http.authentication.signature.secret.file", folder + "/no-secret");
    for (String address : Arrays.asList("address", "http.address", "ipc.address")) {
      shared.set("dfs.datanode." + address, "127.0.0.1:0");
    }
    Iterator<Integer> ports = NetUtils.getFreeSocketPorts(2).iterator();
    for (String id : Arrays.asList("first", "second")) {
      shared.set("dfs.namenode.rpc-address.pair." + id, "127.0.0.1:" + ports.next());
      shared.set("dfs.namenode.http-address.pair." + id, "127.0.0.1:0");
    }
    NameNode.format(confOf("first"));
    FileUtils.copyDirectory(new File(folder, "first"), new File(folder, "second"));
    first = NameNode.createNameNode(new String[0], confOf("first"));
    stops.push(first::stop);
    second = NameNode.createNameNode(new String[0], confOf("second"));
    stops.push(second::stop);
    dataNode = DataNode.createDataNode(new String[0], new Configuration(shared));
    stops.push(dataNode::shutdown);
  }

  private String uriOf(String name) {
    return new File(folder, name).toURI().toString();
  }

  private Configuration confOf(String id) {
    Configuration conf = new Configuration(shared);
    conf.set("dfs.ha.namenode.id", id);
    conf.set("dfs.namenode.name.dir", uriOf(id));
    return conf;
  }

  @AfterEach
  void stop() {
    stops.forEach(Runnable::run);
  }

  @Test
  void aFailoverShowsInBothNameNodesKeepsXattrsAndMakesEveryDiskStale() throws Exception {
    first.getRpcServer().transitionToActive(BY_HAND);
    first.getRpcServer().setXAttr("/", RECORD, EnumSet.of(XAttrSetFlag.CREATE));
    Await.until("the first block report", () -> trustsTheDisk(second));
    assertServes(true, first);
    assertServes(false, second);
    String pool = first.getNamesystem().getBlockPoolId();
    long termBegan = first.getLastHATransitionTime();

    first.getRpcServer().transitionToStandby(BY_HAND);
    second.getRpcServer().transitionToActive(BY_HAND);

    assertServes(false, first);
    assertServes(true, second);
    assertEquals(singletonList(RECORD), second.getRpcServer().getXAttrs("/", null));
    assertFalse(trustsTheDisk(second));
    Await.until(
        "a report that was asked for to be believed",
        () -> {
          dataNode.triggerBlockReport(new BlockReportOptions.Factory().build());
          return trustsTheDisk(second);
        });
    assertEquals(
        Stream.of(first, second).map(NameNode::getNameNodeAddress).collect(toSet()),
        dataNode.getBPServiceActorInfoMap().stream()
            .filter(actor -> pool.equals(actor.get("BlockPoolID")))
            .map(actor -> NetUtils.createSocketAddr(actor.get("NamenodeAddress")))
            .collect(toSet()));
    ActiveNameNode obeyed = new ActiveNameNode(dataNode);
    Await.until(
        "the DataNode to obey the second",
        () -> obeyed.of(pool).equals(Optional.of(second.getNameNodeAddress())));

    second.getRpcServer().transitionToStandby(BY_HAND);
    first.getRpcServer().transitionToActive(BY_HAND);
    assertNotEquals(termBegan, first.getLastHATransitionTime());
  }

  private static void assertServes(boolean expected, NameNode nameNode) {
    assertEquals(expected, nameNode.isActiveState());
    assertEquals(expected, nameNode.getNamesystem().getBlockManager().isPopulatingReplQueues());
  }

  private boolean trustsTheDisk(NameNode nameNode) {
    BlockManager blocks = nameNode.getNamesystem().getBlockManager();
    DatanodeDescriptor node = blocks.getDatanodeManager().getDatanode(dataNode.getDatanodeUuid());
    return node != null
        && Arrays.stream(node.getStorageInfos()).anyMatch(disk -> !disk.areBlockContentsStale());
  }
}
