package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** The NameNode or a DataNode: its folder and settings, which last across restarts. */
public class Daemon {
  private final String name;
  private final Host host;
  private final Path home;
  private final Map<String, String> settings = new LinkedHashMap<>();
  private final Jmx jmx;
  private Install install = Install.FULL;
  private Launcher.Running running;
  private int starts;
  private boolean ownProcess;
  private String[] arguments = {};

  Daemon(String name, Host host, Path workspace, Ports ports) {
    this.name = name;
    this.host = host;
    this.home = workspace.resolve(name);
    this.jmx = new Jmx(host.address() + ":" + ports.http());
  }

  public final Host host() {
    return host;
  }

  public final Install install() {
    return install;
  }

  /** Takes effect at the next start. */
  public final void install(Install next) {
    install = next;
  }

  /** Overrides a setting for this daemon alone, from its next start. */
  public final void set(String key, Object value) {
    settings.put(key, String.valueOf(value));
  }

  /** Gives it a JVM of its own from its next start, even where the others share the lab's. */
  public final void useOwnProcess() {
    ownProcess = true;
  }

  final boolean needsOwnProcess() {
    return ownProcess || install.isEarlierRelease();
  }

  /** For its next start alone, such as {@code -upgrade}. */
  public final void startNextWith(String... words) {
    arguments = words.clone();
  }

  final String[] arguments() {
    return arguments.clone();
  }

  final void unset(Predicate<String> keys) {
    settings.keySet().removeIf(keys);
  }

  public final boolean isRunning() {
    return running != null;
  }

  /** The log of the latest start. Daemons in this JVM have none but its standard error. */
  public final Log log() throws IOException {
    if (!Files.exists(logFile())) {
      throw new IllegalStateException(name + " has a log only in a separate process");
    }
    return new Log(logFile());
  }

  /** The attributes of the bean that matches a JMX name or pattern, or none. */
  public final Map<String, String> bean(String pattern) throws IOException {
    return jmx.read(pattern);
  }

  final Path home() {
    return home;
  }

  final Path logFile() {
    return home.resolve(runName() + ".log");
  }

  final String runName() {
    return name + "." + starts;
  }

  final void writeSiteFiles(Map<String, String> labSettings) throws IOException {
    Map<String, String> merged = new LinkedHashMap<>(labSettings);
    merged.putAll(settings);
    SiteFiles.writeForDaemon(home, install, merged);
  }

  void start(Launcher launcher, Map<String, String> labSettings) throws IOException {
    writeSiteFiles(labSettings);
    starts++;
    running = launcher.launch(this);
    arguments = new String[0];
  }

  /** Fails with the daemon's last words if it has ended by itself. */
  final void requireAlive() throws IOException {
    if (running != null && !running.isAlive()) {
      throw new IOException(name + " has died\n" + (Files.exists(logFile()) ? log() : ""));
    }
  }

  /** Makes a NameNode read its list of excluded hosts again. */
  final void refreshNodes(DistributedFileSystem admin) throws IOException {
    running.refreshNodes(admin);
  }

  void kill() throws IOException {
    if (running != null) {
      running.kill();
      running = null;
    }
  }

  @Override
  public final String toString() {
    return name;
  }
}
