package org.doubler.security;

import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier.AccessMode;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenSecretManager;
import org.apache.hadoop.hdfs.security.token.block.ExportedBlockKeys;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.security.token.Token;
import org.apache.hadoop.util.ServicePlugin;
import org.doubler.lab.Await;
import org.doubler.lab.LabBuilder;

/**
 * The block keys of a lab in this JVM, whose daemons load this class as one more plugin. Hadoop's
 * settings count in minutes, so this runs Hadoop's own rotation without the waits.
 */
public final class BlockKeys implements ServicePlugin {
  private static final List<Object> RUNNING = new CopyOnWriteArrayList<>();

  private Object daemon;

  static LabBuilder reachableIn(LabBuilder lab) {
    String own = "," + BlockKeys.class.getName();
    return lab.set("dfs.namenode.plugins", "org.doubler.raidnode.RaidNode" + own)
        .set("dfs.datanode.plugins", "org.doubler.datanode.Agent" + own);
  }

  /** Rotates until no daemon knows the key that signs now, so that all it has signed is void. */
  static void retire() throws IOException {
    BlockTokenSecretManager keys = blocks().getBlockTokenSecretManager();
    ExportedBlockKeys usual = keys.exportKeys();
    for (int turn = 0; turn < 2; turn++) {
      synchronized (keys) {
        // A retiring key is kept for the interval and a token's lifetime.
        keys.setKeyUpdateIntervalForTesting(-usual.getTokenLifetime() - 1);
        assertTrue(keys.updateKeys(0));
        keys.setKeyUpdateIntervalForTesting(usual.getKeyUpdateInterval());
      }
      blocks().getDatanodeManager().getDatanodes().forEach(node -> node.setNeedKeyUpdate(true));
      int current = keys.getCurrentKey().getKeyId();
      Await.until(
          "the DataNodes to get the new key",
          () -> ofDataNodes().stream().allMatch(its -> its.getCurrentKey().getKeyId() == current));
    }
    ofDataNodes().forEach(its -> assertFalse(its.hasKey(usual.getCurrentKey().getKeyId())));
  }

  /** Signs as any DataNode can. With a negative lifetime, the token has expired. */
  static Token<BlockTokenIdentifier> sign(
      String user, ExtendedBlock block, EnumSet<AccessMode> modes, Duration lifetime)
      throws IOException {
    BlockTokenSecretManager signer =
        new BlockTokenSecretManager(0, lifetime.toMillis(), block.getBlockPoolId(), null, false);
    signer.addKeys(blocks().getBlockTokenSecretManager().exportKeys());
    return signer.generateToken(user, block, modes, StorageType.EMPTY_ARRAY, new String[0]);
  }

  private static BlockManager blocks() {
    return running(NameNode.class).get(0).getNamesystem().getBlockManager();
  }

  private static List<BlockTokenSecretManager> ofDataNodes() {
    String pool = running(NameNode.class).get(0).getNamesystem().getBlockPoolId();
    return running(DataNode.class).stream()
        .map(node -> node.getBlockPoolTokenSecretManager().get(pool))
        .collect(toList());
  }

  private static <T> List<T> running(Class<T> kind) {
    return RUNNING.stream().filter(kind::isInstance).map(kind::cast).collect(toList());
  }

  @Override
  public void start(Object service) {
    daemon = service;
    RUNNING.add(daemon);
  }

  @Override
  public void stop() {
    RUNNING.remove(daemon);
  }

  @Override
  public void close() {
    stop();
  }
}
