package org.doubler.client;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.DirectoryListing;
import org.apache.hadoop.hdfs.protocol.ExtendedBlock;
import org.apache.hadoop.hdfs.protocol.HdfsFileStatus;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.apache.hadoop.hdfs.security.token.block.BlockTokenIdentifier;
import org.apache.hadoop.security.token.Token;
import org.doubler.status.Evidence.Reach;
import org.doubler.wire.Call;
import org.doubler.wire.Fault;
import org.doubler.wire.LinkRequest;
import org.doubler.wire.Replica;

/**
 * Calls agents on their ports as a reader would, through any SASL and encryption. It asks about
 * another node's replica, which agents of every release refuse at once and without a word in their
 * log. It serves many threads.
 */
public final class AgentProbe {
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int MAX_FOLDERS_SEARCHED = 200;

  private final ClientDialer dialer;

  /** Null if one is needed, and there is none. */
  private final Token<BlockTokenIdentifier> token;

  public AgentProbe(DistributedFileSystem fs) throws IOException {
    DFSClient client = fs.getClient();
    dialer = new ClientDialer(client, fs.getConf());
    boolean needsToken =
        !fs.getConf()
                .getTrimmed(HdfsClientConfigKeys.DFS_DATA_TRANSFER_PROTECTION_KEY, "")
                .isEmpty()
            && !client.getServerDefaults().getEncryptDataTransfer();
    token = needsToken ? anyToken(client) : new Token<>();
  }

  /** The handshake takes a token for any block. */
  private static Token<BlockTokenIdentifier> anyToken(DFSClient client) throws IOException {
    Deque<String> folders = new ArrayDeque<>(Collections.singleton("/"));
    for (int left = MAX_FOLDERS_SEARCHED; left > 0 && !folders.isEmpty(); left--) {
      String folder = folders.pop();
      DirectoryListing listing = client.listPaths(folder, HdfsFileStatus.EMPTY_NAME);
      for (HdfsFileStatus entry :
          listing == null ? new HdfsFileStatus[0] : listing.getPartialListing()) {
        String path = entry.getFullName(folder);
        if (entry.isDirectory() && entry.getChildrenNum() != 0) {
          folders.push(path);
        } else if (entry.getLen() > 0) {
          List<LocatedBlock> blocks = firstBlocks(client, path);
          if (!blocks.isEmpty()) {
            return blocks.get(0).getBlockToken();
          }
        }
      }
    }
    return null;
  }

  private static List<LocatedBlock> firstBlocks(DFSClient client, String path) throws IOException {
    try {
      return client.getLocatedBlocks(path, 0, 1).getLocatedBlocks();
    } catch (FileNotFoundException deletedMeanwhile) {
      return Collections.emptyList();
    }
  }

  /** Throws if the port cannot be reached, or does not finish its handshake. */
  public Reach call(DatanodeInfo node) throws IOException {
    if (token == null) {
      return Reach.NOT_TRIED;
    }
    ExtendedBlock block = new ExtendedBlock("", 0);
    Replica there = new Replica(0, block, node, token);
    DatanodeInfo other =
        new DatanodeInfo.DatanodeInfoBuilder().setFrom(node).setDatanodeUuid("doctor").build();
    try (Call call = new Call(dialer.dial(there, TIMEOUT_MILLIS), there)) {
      call.sendCheck(new LinkRequest(new Replica(0, block, other, new Token<>()), 0, 0));
      call.awaitDone();
      return Reach.ANSWERS;
    } catch (Fault fault) {
      if (fault.kind() != Fault.Kind.NO_AGENT) {
        return Reach.ANSWERS;
      }
      // One that came over the wire has no cause.
      return fault.getCause() == null ? Reach.REFUSES : Reach.HANGS_UP;
    }
  }
}
