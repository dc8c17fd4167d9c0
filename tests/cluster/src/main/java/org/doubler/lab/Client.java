package org.doubler.lab;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.control.Line;

/** A client to be set up. At first it is in no rack, and has DoubleR if the NameNode does. */
public final class Client {
  private final Lab lab;
  private final Map<String, String> overrides = new LinkedHashMap<>();
  private Host host = Host.clientIn(Host.NO_RACK);
  private Install install;
  private boolean clientSite = true;
  private String user;

  Client(Lab lab) {
    this.lab = lab;
    this.install = lab.nameNode().install().hasJar() ? Install.FULL : Install.ABSENT;
  }

  /** Connects from {@code rack}, and tells DoubleR so through {@code dfs.doubler.client.rack}. */
  public Client inRack(int rack) {
    host = Host.clientIn(rack);
    return this;
  }

  /** Acts as an ordinary user, who is in no group, and not as the superuser. */
  public Client as(String name) {
    user = name;
    return this;
  }

  public Client install(Install chosen) {
    install = chosen;
    return this;
  }

  /** Keeps DoubleR's coder, but reads through Hadoop's own file system class. */
  public Client withoutClientSite() {
    clientSite = false;
    return this;
  }

  public Client set(String key, Object value) {
    overrides.put(key, String.valueOf(value));
    return this;
  }

  /** For Hadoop's tools, run in this JVM. */
  public Configuration configuration() throws IOException {
    install.requirePossibleInThisJvm();
    Configuration conf = SiteFiles.load(writeHome());
    // Hadoop's cache would hand a tool the file system of some other client.
    conf.setBoolean("fs.hdfs.impl.disable.cache", true);
    return conf;
  }

  /** A new file system in this JVM. The lab closes it, if the caller does not. */
  public DistributedFileSystem connect() throws IOException {
    return lab.closeLater(
        (DistributedFileSystem) call(() -> FileSystem.newInstance(configuration())));
  }

  /** A new line to the RaidNode. The lab closes it, if the caller does not. */
  public Line line() throws IOException {
    Configuration conf = configuration();
    List<InetSocketAddress> nameNode = lab.nameNodeAddresses();
    return lab.closeLater(call(() -> new Line(conf, () -> nameNode)));
  }

  /** Asks the RaidNode until it is working on none of the paths, and returns its last reports. */
  public List<FileReport> command(FilesRequest.Action action, String... paths) throws IOException {
    try (Line line = line()) {
      return new Command(action, Arrays.asList(paths)).runOn(line);
    }
  }

  /** Runs something in this JVM as this client's user. */
  public <T> T call(PrivilegedExceptionAction<T> action) throws IOException {
    try {
      return (user == null
              ? UserGroupInformation.getCurrentUser()
              : UserGroupInformation.createRemoteUser(user))
          .doAs(action);
    } catch (InterruptedException e) {
      throw Await.interrupted();
    }
  }

  /** Runs a main class in a process of its own, and fails unless that succeeds. */
  public Log run(Class<?> main, String... arguments) throws IOException {
    return runOn(Checkout.hadoopClasspath(), main, arguments);
  }

  /** As {@link #run}, with Hadoop's shaded client jars in place of its ordinary ones. */
  public Log runShaded(Class<?> main, String... arguments) throws IOException {
    return runOn(Checkout.shadedClientClasspath(), main, arguments);
  }

  private Log runOn(String hadoop, Class<?> main, String... arguments) throws IOException {
    Path home = writeHome();
    Program program = new Program(java(hadoop, home).running(main, arguments), home);
    int status = program.awaitExit();
    if (status != 0) {
      throw new IOException(main.getName() + " ended with status " + status + "\n" + program.log());
    }
    return program.log();
  }

  /** Starts a main class that is among other jars of Hadoop's than the lab has. */
  public Program startJava(String hadoop, String main, String... arguments) throws IOException {
    Path home = writeHome();
    return lab.closeLater(new Program(java(hadoop, home).running(main, arguments), home));
  }

  /**
   * Starts any command, which may begin with {@code NAME=VALUE}. It finds this client's settings
   * through {@code HADOOP_CONF_DIR}, and a JVM inside it keeps to the lab's names.
   */
  public Program start(String... command) throws IOException {
    return start(writeHome(), command);
  }

  /** As {@link #start}, with the {@code CLASSPATH} and the JVM that libhdfs needs. */
  public Program startWithLibhdfs(String... command) throws IOException {
    Path home = writeHome();
    List<String> words = new ArrayList<>();
    words.add("CLASSPATH=" + java(Checkout.hadoopClasspath(), home).classpath());
    words.add("LD_LIBRARY_PATH=" + Paths.get(System.getProperty("java.home"), "lib", "server"));
    words.addAll(Arrays.asList(command));
    return start(home, words.toArray(new String[0]));
  }

  private Program start(Path home, String... command) throws IOException {
    List<String> words = new ArrayList<>();
    words.add("env");
    words.add("HADOOP_CONF_DIR=" + SiteFiles.folder(home));
    words.add(
        String.format(
            "JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1 \"%s\" \"-Djava.io.tmpdir=%s\"",
            HostsFile.JVM_OPTION, home));
    words.addAll(Arrays.asList(command));
    return lab.closeLater(new Program(words, home));
  }

  private JavaCommand java(String hadoop, Path home) throws IOException {
    JavaCommand java = new JavaCommand(install.extend(hadoop), home, install);
    return user == null
        ? java
        : java.options(Collections.singletonList("-DHADOOP_USER_NAME=" + user));
  }

  private Path writeHome() throws IOException {
    Path home = Files.createTempDirectory(lab.folder(), "client");
    Map<String, String> settings = lab.settings().forHost(host);
    // Clients of one context share open sockets, whose bytes would count for the wrong rack.
    settings.put("dfs.client.context", home.toString());
    if (install.hasJar() && host.rack() != Host.NO_RACK) {
      settings.put("dfs.doubler.client.rack", host.rackPath());
    }
    settings.putAll(overrides);
    SiteFiles.writeForClient(home, install, clientSite, settings);
    return home;
  }
}
