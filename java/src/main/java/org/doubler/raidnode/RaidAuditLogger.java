package org.doubler.raidnode;

import java.io.IOException;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.hdfs.server.namenode.AuditLogger;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.doubler.raid.Home;
import org.doubler.raid.Policies;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sees each client's operation after it is done and before it is answered, which is the only such
 * hook. It writes no log. An encoded file that is being written gets its replicas back here.
 */
public final class RaidAuditLogger implements AuditLogger {
  private static final Logger LOG = LoggerFactory.getLogger(RaidAuditLogger.class);
  private static final String RAW = "/.reserved/raw/";

  /** Past this the client goes on, and the monitor catches up. */
  private static final int MAX_WAIT_MILLIS = 3000;

  private Configuration conf;

  @Override
  public void initialize(Configuration nameNodes) {
    conf = nameNodes;
  }

  @Override
  public void logAuditEvent(
      boolean succeeded,
      String user,
      InetAddress address,
      String command,
      String source,
      String destination,
      FileStatus status) {
    try {
      if (succeeded && isOfInterest(command)) {
        Optional<Monitor> monitor = RaidNode.monitorOf(conf);
        if (monitor.isPresent()) {
          notice(monitor.get(), command, source, destination, status);
        }
      }
    } catch (IOException | RuntimeException | LinkageError e) {
      // To throw would fail the client's operation, which has been done.
      LOG.warn("DoubleR missed a {}, and will find it later: {}", command, e.toString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isOfInterest(String command) {
    switch (command) {
      case "create":
      case "setTimes":
      case "append":
      case "truncate":
      case "concat":
      case "setReplication":
        return true;
      default:
        // One of the two has its options in its name.
        return command.equals("rename") || command.startsWith("rename (");
    }
  }

  private static void notice(
      Monitor monitor, String command, String source, String destination, FileStatus status)
      throws IOException, InterruptedException {
    String path = destination == null ? source : destination;
    path = path.startsWith(RAW) ? path.substring(RAW.length() - 1) : path;
    Policies policies = monitor.shared.rules.policies();
    boolean covered = policies.nameFor(path).isPresent();
    boolean changesBlocks =
        command.equals("append") || command.equals("truncate") || command.equals("concat");
    if ((changesBlocks || command.equals("setReplication"))
        && (monitor.shared.index.size() > 0 || !monitor.isLoaded())) {
      protect(monitor, command, path, covered);
    }
    if (command.equals("rename") && covered && status != null && status.isFile()) {
      // The destination may be the folder that it went into, and that may be large.
      String inside =
          path + (path.endsWith("/") ? "" : "/") + source.substring(source.lastIndexOf('/') + 1);
      Namespace namespace = monitor.shared.namespace;
      monitor.touched(namespace.read(() -> namespace.inode(inside)) == null ? path : inside);
    } else if (command.startsWith("rename")
        ? covered || policies.hasPathWithin(path)
        : covered && (status == null || status.isFile())) {
      monitor.touched(path);
    }
  }

  private static void protect(Monitor monitor, String command, String path, boolean covered)
      throws IOException, InterruptedException {
    Namespace namespace = monitor.shared.namespace;
    CountDownLatch done =
        namespace.read(
            () -> {
              INode inode =
                  namespace.system.getFSDirectory().unprotectedResolvePath(path).getLastINode();
              INodeFile file = inode == null ? null : namespace.file(inode.getId());
              return file == null ? null : askFor(monitor, command, file, covered);
            });
    if (done != null
        && !namespace.system.hasReadLock()
        && !done.await(MAX_WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
      LOG.info("The RaidNode is behind, and will see to {} shortly", path);
    }
  }

  /** What to wait for, if anything. The lock is held. */
  private static CountDownLatch askFor(
      Monitor monitor, String command, INodeFile file, boolean covered) {
    Optional<Truncation> truncation = Truncation.of(file);
    StripeIndex index = monitor.shared.index;
    boolean encoded =
        Stream.concat(
                Arrays.stream(file.getBlocks()),
                truncation.map(cut -> Stream.of(cut.whole)).orElseGet(Stream::empty))
            .anyMatch(block -> !index.withBlockId(block).isEmpty());
    long id = file.getId();
    boolean single = file.getFileReplication() == 1;
    if (command.equals("setReplication")) {
      // Else the policy would at once undo what the user asked for.
      return encoded && (!single || Namespace.xattr(file, Home.CHOICE_XATTR).isPresent())
          ? monitor.press(() -> monitor.choose(id, !single))
          : null;
    }
    // Nothing is left to say what a file had before it was encoded and then truncated to nothing.
    boolean emptied = command.equals("truncate") && single && covered && file.numBlocks() == 0;
    short former = (short) (emptied ? monitor.shared.namespace.blocks.defaultReplication : 0);
    boolean concat = command.equals("concat");
    if (encoded || emptied || (single && (concat || !monitor.isLoaded()))) {
      CountDownLatch done = monitor.press(() -> monitor.written(id, former, truncation, concat));
      return encoded || emptied ? done : null;
    }
    return null;
  }
}
