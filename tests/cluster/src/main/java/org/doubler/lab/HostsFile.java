package org.doubler.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * The only name service of the lab's JVMs. Hadoop looks up the name of every peer, and the system's
 * resolver would send those questions off the machine.
 */
public final class HostsFile {
  private static final Path FILE = Checkout.BUILD.resolve("hosts");

  /** The JVM that runs the lab must be started with this too. */
  static final String JVM_OPTION = "-Djdk.net.hosts.file=" + FILE;

  private HostsFile() {}

  public static void write(List<Host> hosts) throws IOException {
    String machine = Files.readAllLines(Paths.get("/proc/sys/kernel/hostname")).get(0);
    Path draft = Files.createTempFile(Checkout.BUILD, "hosts", null);
    List<String> lines = new ArrayList<>();
    lines.add("127.0.0.1 localhost " + machine);
    hosts.forEach(host -> lines.add(host.namedAddress() + " " + host.name()));
    Files.write(draft, lines);
    Files.move(draft, FILE, StandardCopyOption.ATOMIC_MOVE);
  }
}
