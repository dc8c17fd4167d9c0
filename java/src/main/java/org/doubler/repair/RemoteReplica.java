package org.doubler.repair;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.datatransfer.DataTransferProtoUtil;
import org.apache.hadoop.hdfs.protocol.datatransfer.Sender;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.BlockOpResponseProto;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.ClientReadStatusProto;
import org.apache.hadoop.hdfs.protocol.proto.DataTransferProtos.Status;
import org.apache.hadoop.hdfs.protocolPB.PBHelperClient;
import org.apache.hadoop.hdfs.server.datanode.CachingStrategy;
import org.apache.hadoop.util.DataChecksum;
import org.apache.hadoop.util.LimitInputStream;
import org.doubler.model.Fields;
import org.doubler.wire.Connection;
import org.doubler.wire.Connections;
import org.doubler.wire.Replica;

/**
 * Reads with Hadoop's own READ_BLOCK, so the holder needs no agent. Hadoop's reader would copy each
 * packet, and check it in a pass of its own.
 */
public final class RemoteReplica extends RemoteReader {
  /** It holds at most the text of an exception, and Hadoop's parser takes any length. */
  private static final int MAX_ANSWER_BYTES = 64 << 10;

  private RemoteReplica(Connection connection, Replica replica, long start, long end) {
    super(connection, replica, start, end);
  }

  public static ReplicaReader open(
      Connections connections, Replica replica, long start, long end, int timeoutMillis)
      throws IOException {
    return new RemoteReplica(connections.toDataNode(replica, timeoutMillis), replica, start, end)
        .open();
  }

  @Override
  DataChecksum ask() throws IOException {
    BlockOpResponseProto answer;
    try {
      answer = request();
    } catch (IOException e) {
      if (!connection.renewAfter(e)) {
        throw e;
      }
      answer = request();
    }
    DataTransferProtoUtil.checkBlockOpStatus(answer, "reading " + replica);
    DataChecksum checksum =
        DataTransferProtoUtil.fromProto(answer.getReadOpChecksumInfo().getChecksum());
    Fields.require(checksum != null, "a checksum's chunk is out of range");
    return checksum;
  }

  private BlockOpResponseProto request() throws IOException {
    Peer peer = connection.peer();
    new Sender(new DataOutputStream(new BufferedOutputStream(peer.getOutputStream())))
        .readBlock(
            replica.block(),
            replica.token(),
            /* clientName= */ "",
            start,
            end - start,
            /* sendChecksum= */ true,
            CachingStrategy.newDefaultStrategy());
    InputStream answer = new LimitInputStream(peer.getInputStream(), MAX_ANSWER_BYTES);
    return BlockOpResponseProto.parseFrom(PBHelperClient.vintPrefixed(answer));
  }

  /** Not CHECKSUM_OK, since the last chunks may be unchecked yet. */
  @Override
  void acknowledge() throws IOException {
    OutputStream out = connection.peer().getOutputStream();
    ClientReadStatusProto.newBuilder().setStatus(Status.SUCCESS).build().writeDelimitedTo(out);
    out.flush();
  }
}
