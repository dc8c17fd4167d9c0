package org.doubler.lab;

import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.hdfs.qjournal.server.JournalNode;

/** A quorum of three JournalNodes in this JVM, which every nameservice of the lab shares. */
final class Journals implements Closeable {
  private static final int COUNT = 3;
  private static final int FIRST_HOST_NUMBER = 101;

  private final Ports ports;
  private final List<JournalNode> running = new ArrayList<>();

  Journals(Ports ports) {
    this.ports = ports;
  }

  private static Host host(int index) {
    return new Host(Host.NO_RACK, FIRST_HOST_NUMBER + index);
  }

  String uriFor(String nameservice) {
    return IntStream.range(0, COUNT)
        .mapToObj(index -> host(index).address() + ":" + ports.rpc())
        .collect(joining(";", "qjournal://", "/" + nameservice));
  }

  void start(Path workspace, LabSettings labSettings) throws IOException {
    for (int index = 0; index < COUNT; index++) {
      Host host = host(index);
      Path home = workspace.resolve("journal" + index);
      Map<String, String> settings = labSettings.forHost(host);
      settings.put("dfs.journalnode.rpc-address", host.address() + ":" + ports.rpc());
      settings.put("dfs.journalnode.http-address", host.address() + ":" + ports.http());
      settings.put("dfs.journalnode.edits.dir", home.resolve("edits").toString());
      settings.put("dfs.journalnode.enable.sync", "false");
      SiteFiles.writeForDaemon(home, Install.ABSENT, settings);
      JournalNode journal = new JournalNode();
      journal.setConf(SiteFiles.load(home));
      journal.start();
      running.add(journal);
    }
  }

  @Override
  public void close() {
    running.forEach(journal -> journal.stop(0));
    running.clear();
  }
}
