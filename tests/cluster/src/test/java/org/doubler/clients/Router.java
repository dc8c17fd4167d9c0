package org.doubler.clients;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Await;
import org.doubler.lab.Client;
import org.doubler.lab.Install;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.doubler.lab.Program;

/** Hadoop's Router, without DoubleR, in front of all of a lab's nameservices. */
final class Router {
  private static final String KEY = "dfs.federation.router.";
  private static final String FEDERATION = "org.apache.hadoop.hdfs.server.federation.";

  private final Client settings;
  private final String address;
  private final Program process;

  /** It has no default nameservice, so only what is mounted can be seen. */
  Router(Lab lab, java.nio.file.Path store) throws IOException {
    address = "127.0.0.1:" + freePort();
    String nameNodes =
        lab.nameservices().stream()
            .map(each -> each.name() + "." + each.active())
            .collect(joining(","));
    settings =
        lab.client()
            .install(Install.ABSENT)
            .set(KEY + "rpc-address", address)
            .set(KEY + "admin-address", "127.0.0.1:" + freePort())
            .set(KEY + "http.enable", false)
            .set(KEY + "safemode.enable", false)
            .set(KEY + "default.nameservice.enable", false)
            .set(KEY + "monitor.localnamenode.enable", false)
            .set(KEY + "monitor.namenode", nameNodes)
            .set(KEY + "cache.ttl", "500ms")
            .set(KEY + "store.driver.class", FEDERATION + "store.driver.impl.StateStoreFileImpl")
            .set(KEY + "store.driver.file.directory", store);
    process = settings.startJava(Fetched.classpath("router"), FEDERATION + "router.DFSRouter");
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  String uri() {
    return "hdfs://" + address;
  }

  /** Runs {@code hdfs dfsrouteradmin -add}, and waits until {@code child} shows in the mount. */
  void mount(String at, Nameservice service, String folder, String child) throws IOException {
    Await.untilClear("the Router to take a mount", () -> add(at, service, folder));
    try (FileSystem fs = FileSystem.newInstance(URI.create(uri()), settings.configuration())) {
      Await.untilClear("the mount to show", () -> whyUnseen(fs, new Path(at, child)));
    }
  }

  private Optional<String> add(String at, Nameservice service, String folder) throws IOException {
    Program admin =
        settings.startJava(
            Fetched.classpath("router"),
            "org.apache.hadoop.hdfs.tools.federation.RouterAdmin",
            "-add",
            at,
            service.name(),
            folder);
    admin.awaitExit();
    return admin.log().toString().contains("Successfully added")
        ? Optional.empty()
        : Optional.of(admin.log() + "\n" + process.log());
  }

  private static Optional<String> whyUnseen(FileSystem fs, Path path) {
    try {
      fs.getFileStatus(path);
      return Optional.empty();
    } catch (IOException notYet) {
      return Optional.of(notYet.toString());
    }
  }
}
