package org.doubler.shell;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.viewfs.ConfigUtil;
import org.apache.hadoop.hdfs.DFSUtilClient;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.HAUtilClient;
import org.doubler.client.GroupScrubber;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.control.Line;
import org.doubler.control.Refusal;
import org.doubler.control.StatusRequest;
import org.doubler.control.SwitchReport;
import org.doubler.control.SwitchRequest;
import org.doubler.status.Evidence;
import org.doubler.status.Snapshot;

/** A real HDFS: Hadoop's client for names, and a {@link Line} to the RaidNode. */
final class HdfsNamespace implements Namespace {
  private final URI uri;
  private final boolean isDefault;
  private final DistributedFileSystem fs;
  private final Line line;

  /** Connects to nothing yet. */
  HdfsNamespace(Configuration conf, URI uri) throws IOException {
    this.uri = uri;
    isDefault = uri.equals(ClientSettings.fileSystemOf("/", conf));
    fs = open(uri, conf);
    try {
      List<InetSocketAddress> nameNodes = nameNodes(conf, uri);
      line = new Line(conf, () -> nameNodes);
    } catch (IOException | RuntimeException e) {
      fs.close();
      throw e;
    }
  }

  /** Where ViewFs has taken the scheme, it also wraps each HDFS that has no mount table. */
  private static DistributedFileSystem open(URI uri, Configuration conf) throws IOException {
    FileSystem usual = FileSystem.newInstance(uri, conf);
    if (usual instanceof DistributedFileSystem && usual.getChildFileSystems() == null) {
      return (DistributedFileSystem) usual;
    }
    // Making it has loaded the mount table into conf, if that is kept in a file.
    usual.close();
    for (String table : Arrays.asList(uri.getHost(), uri.getAuthority())) {
      if (!conf.getPropsWithPrefix(ConfigUtil.getConfigViewFsPrefix(table) + ".link").isEmpty()) {
        throw ClientSettings.mountTable(uri.toString());
      }
    }
    DistributedFileSystem plain = new DistributedFileSystem();
    plain.initialize(uri, conf);
    return plain;
  }

  /** A Router answers all of Hadoop's calls, but mixes the nodes and racks of its nameservices. */
  void refuseRouter() {
    for (InetSocketAddress address : nameNodes(fs.getConf(), uri)) {
      try {
        line.askAt(address, Channel.IDENTIFIER);
        return;
      } catch (Refusal byTheRaidNode) {
        return;
      } catch (IOException noAnswer) {
        // The command's own calls will say what is wrong, if it matters to them.
      }
    }
  }

  /** As for Hadoop's client, a host is a nameservice only if it has a failover provider. */
  static List<InetSocketAddress> nameNodes(Configuration conf, URI uri) {
    Map<String, InetSocketAddress> ofService =
        HAUtilClient.isClientFailoverConfigured(conf, uri)
            ? DFSUtilClient.getHaNnRpcAddresses(conf).get(uri.getHost())
            : null;
    return ofService == null
        ? Collections.singletonList(DFSUtilClient.getNNAddress(uri))
        : new ArrayList<>(ofService.values());
  }

  DistributedFileSystem fs() {
    return fs;
  }

  Line line() {
    return line;
  }

  @Override
  public String name() {
    return uri.toString();
  }

  @Override
  public String spell(String path) {
    return isDefault ? path : uri + path;
  }

  @Override
  public List<FileStatus> match(String pattern) throws IOException {
    FileStatus[] found = fs.globStatus(new Path(pattern));
    return found == null ? Collections.emptyList() : Arrays.asList(found);
  }

  @Override
  public RemoteIterator<FileStatus> list(String folder) throws IOException {
    return fs.listStatusIterator(new Path(folder));
  }

  @Override
  public boolean exists(String path) throws IOException {
    return fs.exists(new Path(path));
  }

  @Override
  public List<FileReport> ask(FilesRequest request) throws IOException {
    return line.ask(request);
  }

  @Override
  public SwitchReport ask(SwitchRequest request) throws IOException {
    return line.ask(request);
  }

  @Override
  public Snapshot snapshot() throws IOException {
    return StatusRequest.OF_ACTIVE.ask(line);
  }

  @Override
  public Evidence examine() throws IOException {
    return Examination.of(fs, nameNodes(fs.getConf(), uri));
  }

  @Override
  public GroupScrubber.Result scrubGroups(String path, boolean mend) throws IOException {
    return new GroupScrubber(fs()).scrub(path, mend);
  }

  @Override
  public void close() throws IOException {
    line.close();
    fs.close();
  }
}
