package org.doubler.hadoop;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DFSClient;
import org.apache.hadoop.hdfs.client.impl.DfsClientConf;

/**
 * Steps in where a read has tried every replica of a block, and is about to sleep and try again.
 * That is the one place where Hadoop asks how often a block may fail, and it asks on the reader's
 * thread. So a healthy read sends nothing more, and one that is not taken over goes on as it would
 * have.
 */
public final class RetryPause {
  /** A slot, so that each read looks its thread up only once. */
  private static final ThreadLocal<Rescue[]> RESCUE = ThreadLocal.withInitial(() -> new Rescue[1]);

  /** One call of Hadoop's stream. */
  public interface Read<T> {
    T run() throws IOException;
  }

  /** Is asked before each pause. */
  public interface Rescue {
    /** Either true or an exception ends Hadoop's read. */
    boolean takesOver() throws IOException;
  }

  /** Hadoop's read was abandoned for its rescue. */
  public static final class TakenOver extends Exception {
    private static final long serialVersionUID = 1;

    private TakenOver() {
      super(null, null, false, false);
    }
  }

  /** Unchecked, or Hadoop would log it, blame the node that it last read from, and try again. */
  private static final class Unwinding extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unwinding(IOException failure) {
      super(null, failure, false, false);
    }
  }

  private static final class HookedConf extends DfsClientConf {
    HookedConf(Configuration conf) {
      super(conf);
    }

    @Override
    public int getMaxBlockAcquireFailures() {
      Rescue rescue = RESCUE.get()[0];
      try {
        if (rescue != null && rescue.takesOver()) {
          throw new Unwinding(null);
        }
      } catch (IOException failure) {
        throw new Unwinding(failure);
      }
      return super.getMaxBlockAcquireFailures();
    }
  }

  private RetryPause() {}

  /** {@code client} must be new, and made from {@code conf}. */
  public static void hook(DFSClient client, Configuration conf)
      throws ReflectiveOperationException {
    Members.field(DFSClient.class, "dfsClientConf", DfsClientConf.class)
        .set(client, new HookedConf(conf));
  }

  public static <T> T watch(Read<T> read, Rescue rescue) throws IOException, TakenOver {
    Rescue[] slot = RESCUE.get();
    slot[0] = rescue;
    try {
      return read.run();
    } catch (Unwinding unwinding) {
      if (unwinding.getCause() != null) {
        throw (IOException) unwinding.getCause();
      }
      throw new TakenOver();
    } finally {
      slot[0] = null;
    }
  }
}
