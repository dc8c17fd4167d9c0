package org.doubler.shell;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsLocatedFileStatus;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.functional.CallableRaisingIOE;

/** The paths of a command that works through Hadoop's own calls, and so needs no RaidNode. */
public final class Hdfs {
  /** Is told each file, with its blocks. */
  public interface Visitor {
    void visit(String path, HdfsLocatedFileStatus file) throws IOException;
  }

  private final HdfsNamespace namespace;
  private final List<String> patterns;
  private final Patience patience;
  private final Listener listener;

  Hdfs(HdfsNamespace namespace, List<String> patterns, Clock clock, Listener listener) {
    this.namespace = namespace;
    this.patterns = patterns;
    this.listener = listener;
    long neverMillis = clock.nowMillis() + Long.MAX_VALUE / 2;
    patience = new Patience(namespace.name(), clock, neverMillis, listener);
  }

  public DistributedFileSystem fs() {
    return namespace.fs();
  }

  /** An absolute path, as the user would type it. */
  public String spell(String path) {
    return namespace.spell(path);
  }

  /** Repeats a call to the NameNode through a restart or a failover. Many threads may use it. */
  public <T> T call(CallableRaisingIOE<T> call) throws IOException {
    return patience.call(call);
  }

  public List<InetSocketAddress> nameNodes() {
    return HdfsNamespace.nameNodes(fs().getConf(), URI.create(namespace.name()));
  }

  /** What one NameNode, active or not, answers to a refresh. Empty if it knows no such thing. */
  public Optional<String> ask(InetSocketAddress nameNode, String identifier) throws IOException {
    return namespace.line().askAt(nameNode, identifier);
  }

  /** The locations come with the listing, which spares a call for each file and its access time. */
  public void walk(Visitor visitor) throws IOException {
    walk(visitor, listener::found);
  }

  /** As {@link #walk}, but says nothing of paths that cannot be read, as a later walk will. */
  public void walkSilently(Visitor visitor) throws IOException {
    walk(visitor, finding -> {});
  }

  private void walk(Visitor visitor, Walk.Failures failures) throws IOException {
    new Walk(namespace, folder -> fs().listLocatedStatus(new Path(folder)), patience, failures)
        .run(
            patterns,
            (path, status) -> {
              HdfsLocatedFileStatus file = status.isFile() ? located(path, status, failures) : null;
              if (file != null) {
                visitor.visit(path, file);
              }
            });
  }

  /** Null if the file is gone. Only one that a pattern names comes without its blocks. */
  private HdfsLocatedFileStatus located(String path, FileStatus status, Walk.Failures failures)
      throws IOException {
    if (status instanceof HdfsLocatedFileStatus
        && ((HdfsLocatedFileStatus) status).getLocatedBlocks() != null) {
      return (HdfsLocatedFileStatus) status;
    }
    try {
      return call(() -> fs().getClient().getLocatedFileInfo(path, false));
    } catch (AccessControlException e) {
      failures.found(Finding.unknown(spell(path), Finding.Result.FAILED, Reasons.of(e)));
      return null;
    }
  }

  /** One of Hadoop's exceptions in a few words. */
  public static String reasonOf(Throwable failure) {
    return Reasons.of(failure);
  }
}
