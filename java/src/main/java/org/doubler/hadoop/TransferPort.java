package org.doubler.hadoop;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.lang.reflect.Field;
import org.apache.hadoop.hdfs.DFSConfigKeys;
import org.apache.hadoop.hdfs.net.Peer;
import org.apache.hadoop.hdfs.protocol.DatanodeID;
import org.apache.hadoop.hdfs.protocol.datatransfer.IOStreamPair;
import org.apache.hadoop.hdfs.protocol.datatransfer.sasl.SaslDataTransferServer;
import org.apache.hadoop.hdfs.server.datanode.DataNode;

/**
 * Shares the DataNode's data-transfer port, behind its SASL and encryption. Every data connection
 * comes through here, so it does nothing but look at the first two bytes.
 */
public final class TransferPort extends SaslDataTransferServer {
  /** Serves one request, on the DataNode's thread for the connection. It must not throw. */
  public interface Guest {
    /** Tells whether the connection is fit for another request. */
    boolean serve(InputStream in, OutputStream out);
  }

  /** Waits between two requests on one connection. */
  interface Pause {
    /** The first byte of the next, or -1 if none comes. */
    int awaitNext(InputStream in);
  }

  private final SaslDataTransferServer hadoops;
  private final int magic;
  private final Guest guest;
  private final int keepAliveMillis;
  private final int timeoutMillis;

  private TransferPort(DataNode dataNode, int magic, Guest guest) {
    super(dataNode.getDnConf(), dataNode.getBlockPoolTokenSecretManager());
    hadoops = dataNode.getSaslServer();
    keepAliveMillis =
        dataNode
            .getConf()
            .getInt(
                DFSConfigKeys.DFS_DATANODE_SOCKET_REUSE_KEEPALIVE_KEY,
                DFSConfigKeys.DFS_DATANODE_SOCKET_REUSE_KEEPALIVE_DEFAULT);
    timeoutMillis = dataNode.getDnConf().getSocketTimeout();
    this.magic = magic;
    this.guest = guest;
  }

  /** From now on, connections that begin with the two bytes of {@code magic} go to the guest. */
  public static void share(DataNode dataNode, int magic, Guest guest)
      throws ReflectiveOperationException {
    Field saslServer = Members.field(DataNode.class, "saslServer", SaslDataTransferServer.class);
    saslServer.set(dataNode, new TransferPort(dataNode, magic, guest));
  }

  @Override
  public IOStreamPair receive(Peer peer, OutputStream out, InputStream in, int port, DatanodeID id)
      throws IOException {
    IOStreamPair streams = hadoops.receive(peer, out, in, port, id);
    Pause pause = from -> awaitNext(peer, from);
    return new IOStreamPair(new Doorway(streams.in, streams.out, magic, guest, pause), streams.out);
  }

  /** An idle connection is kept as long as Hadoop keeps its own. */
  private int awaitNext(Peer peer, InputStream in) {
    if (keepAliveMillis <= 0) {
      return -1;
    }
    try {
      peer.setReadTimeout(keepAliveMillis);
      int first = in.read();
      peer.setReadTimeout(timeoutMillis);
      return first;
    } catch (IOException unusedOrDropped) {
      return -1;
    }
  }

  @Override
  public String getNegotiatedQOP() {
    return hadoops.getNegotiatedQOP();
  }

  /** Looks on the first read and not before, since only then has Hadoop set a timeout. */
  static final class Doorway extends FilterInputStream {
    private final OutputStream out;
    private final int magic;
    private final Guest guest;
    private final Pause pause;
    private boolean looked;
    private boolean served;

    Doorway(InputStream in, OutputStream out, int magic, Guest guest, Pause pause) {
      super(in);
      this.pause = pause;
      this.out = out;
      this.magic = magic;
      this.guest = guest;
    }

    @Override
    public int read() throws IOException {
      return isForHadoop() ? in.read() : -1;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      return isForHadoop() ? in.read(buffer, offset, length) : -1;
    }

    /** After the guest, Hadoop sees a connection that ended unused, and closes it quietly. */
    private boolean isForHadoop() throws IOException {
      if (!looked) {
        looked = true;
        served = serveGuest();
      }
      return !served;
    }

    /** Tells whether the guest had the connection to its end. */
    private boolean serveGuest() throws IOException {
      for (int high = in.read(); high >= 0; high = pause.awaitNext(in)) {
        int low = in.read();
        if (low < 0 || (high << 8 | low) != magic) {
          putBack(high, low);
          return false;
        }
        if (!guest.serve(in, out)) {
          break;
        }
      }
      return true;
    }

    private void putBack(int high, int low) throws IOException {
      PushbackInputStream rewound = new PushbackInputStream(in, 2);
      for (int seen : new int[] {low, high}) {
        if (seen >= 0) {
          rewound.unread(seen);
        }
      }
      in = rewound;
    }
  }
}
