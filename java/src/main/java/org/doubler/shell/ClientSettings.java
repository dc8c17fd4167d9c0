package org.doubler.shell;

import static org.apache.hadoop.fs.CommonConfigurationKeys.IPC_CLIENT_RPC_TIMEOUT_KEY;
import static org.apache.hadoop.fs.CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_KEY;
import static org.apache.hadoop.fs.CommonConfigurationKeysPublic.IPC_CLIENT_CONNECT_MAX_RETRIES_ON_SOCKET_TIMEOUTS_KEY;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FsConstants;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.GenericOptionsParser;

/** Reads what a command line says of Hadoop. A mistake is an IllegalArgumentException. */
final class ClientSettings {
  private static final int RPC_TIMEOUT_MILLIS = 60_000;

  private ClientSettings() {}

  /** The site's files with Hadoop's generic options, which come as a name and then a value. */
  static Configuration load(List<String> options) throws IOException {
    for (int i = 0; i < options.size(); i += 2) {
      check(options.get(i), options.get(i + 1));
    }
    Configuration conf = new HdfsConfiguration();
    try {
      new GenericOptionsParser(conf, options.toArray(new String[0]));
      UserGroupInformation.setConfiguration(conf);
    } catch (RuntimeException e) {
      String reason = Reasons.of(e.getCause() == null ? e : e.getCause()).replaceAll("\\s+", " ");
      throw new IllegalArgumentException("cannot use Hadoop's settings: " + reason, e);
    }
    // Patience does the retrying. Hadoop's own could outlast any --timeout, and fills the screen.
    conf.setInt(IPC_CLIENT_CONNECT_MAX_RETRIES_KEY, 0);
    conf.setInt(IPC_CLIENT_CONNECT_MAX_RETRIES_ON_SOCKET_TIMEOUTS_KEY, 0);
    conf.setInt(HdfsClientConfigKeys.Failover.MAX_ATTEMPTS_KEY, 1);
    if (conf.getInt(IPC_CLIENT_RPC_TIMEOUT_KEY, 0) <= 0) {
      conf.setInt(IPC_CLIENT_RPC_TIMEOUT_KEY, RPC_TIMEOUT_MILLIS);
    }
    return conf;
  }

  /** Hadoop passes over these mistakes, and the command would then act on the wrong cluster. */
  private static void check(String option, String value) {
    if (value.isEmpty() || value.startsWith("-")) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    if (option.equals("-D") && value.indexOf('=') < 1) {
      throw new IllegalArgumentException("-D is \"" + value + "\", but must be KEY=VALUE");
    }
    if (option.equals("-conf") && !new File(new Path(value).toUri().getPath()).isFile()) {
      throw new IllegalArgumentException("-conf is \"" + value + "\", but there is no such file");
    }
  }

  /** The scheme and authority of the HDFS that a path or a glob is in. */
  static URI hdfsOf(String pattern, Configuration conf) {
    URI uri = fileSystemOf(pattern, conf);
    if (FsConstants.VIEWFS_SCHEME.equals(uri.getScheme())) {
      boolean isTyped = new Path(pattern).toUri().getScheme() != null;
      throw mountTable(isTyped ? uri.toString() : "fs.defaultFS is " + uri + ", which");
    }
    if (!"hdfs".equals(uri.getScheme())) {
      throw new IllegalArgumentException(
          new Path(pattern).toUri().getScheme() == null
              ? "fs.defaultFS is " + uri + ", which is not HDFS: give -fs hdfs://NAMENODE or -conf"
              : pattern + " is not in HDFS: DoubleR works only on hdfs:// paths");
    }
    if (uri.getHost() == null) {
      throw new IllegalArgumentException(
          pattern + " names no NameNode: write hdfs://NAMENODE/PATH, or give -fs");
    }
    return uri;
  }

  static IllegalArgumentException mountTable(String subject) {
    return new IllegalArgumentException(
        subject + " is a mount table: name the path by the URI of the HDFS that holds it");
  }

  static URI fileSystemOf(String pattern, Configuration conf) {
    URI typed = parse(pattern);
    URI usual = FileSystem.getDefaultUri(conf);
    String scheme = typed.getScheme() == null ? usual.getScheme() : typed.getScheme();
    String authority = typed.getAuthority();
    if (authority == null && scheme.equals(usual.getScheme())) {
      authority = usual.getAuthority();
    }
    return URI.create(scheme + "://" + (authority == null ? "/" : authority));
  }

  private static URI parse(String pattern) {
    if (pattern.isEmpty()) {
      throw new IllegalArgumentException("a path is empty");
    }
    try {
      URI uri = new Path(pattern).toUri();
      if (uri.getPath().contains(":")) {
        throw new IllegalArgumentException("no name in HDFS has a colon");
      }
      for (String alternative : GlobExpander.expand(uri.getPath())) {
        for (String name : alternative.split("/", -1)) {
          new GlobFilter(name);
        }
      }
      return uri;
    } catch (IllegalArgumentException | IOException e) {
      String reason = e.getCause() == null ? Reasons.of(e) : Reasons.of(e.getCause());
      throw new IllegalArgumentException(pattern + " is not a path or a glob: " + reason, e);
    }
  }
}
