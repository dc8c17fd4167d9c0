package org.doubler.experiments.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;

/** A daemon of the racked cluster: its folder, its process and its web port. */
public final class Host {
  private static final int WEB_TIMEOUT_MILLIS = 60_000;

  public final String name;

  final Path folder;
  final String address;

  private final Path process;

  Host(Path folder, Path process) throws IOException {
    this.folder = folder;
    this.process = process;
    name = folder.getFileName().toString();
    address = Files.readAllLines(folder.resolve("address")).get(0);
  }

  public boolean isInRack(int rack) {
    return name.startsWith("rack" + rack + "-");
  }

  /** User and system time of all its threads, past and present. */
  long cpuTicks() throws IOException {
    String stat = new String(Files.readAllBytes(process.resolve("stat")), UTF_8);
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return Long.parseLong(fields[11]) + Long.parseLong(fields[12]);
  }

  /** The first of a DataNode's beans that matches. */
  Optional<JsonObject> dataNodeBean(String pattern) throws IOException {
    return bean(9864, pattern);
  }

  Optional<JsonObject> bean(int port, String pattern) throws IOException {
    String query = URLEncoder.encode(pattern, "UTF-8");
    URLConnection connection =
        URI.create("http://" + address + ":" + port + "/jmx?qry=" + query)
            .toURL()
            .openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout(WEB_TIMEOUT_MILLIS);
    try (Reader json = new InputStreamReader(connection.getInputStream(), UTF_8)) {
      JsonArray beans = JsonParser.parseReader(json).getAsJsonObject().getAsJsonArray("beans");
      return beans.size() == 0 ? Optional.empty() : Optional.of(beans.get(0).getAsJsonObject());
    }
  }

  /** Direct memory as it is now, with its garbage, and the heap after a full collection. */
  public long memoryBytes() throws IOException {
    long direct = require("java.nio:type=BufferPool,name=direct").get("MemoryUsed").getAsLong();
    jcmd("GC.run");
    // What is allocated after the collection goes to the young generation.
    JsonObject survivors = require("java.lang:type=MemoryPool,name=Tenured Gen");
    return direct + survivors.getAsJsonObject("Usage").get("used").getAsLong();
  }

  private JsonObject require(String pattern) throws IOException {
    return dataNodeBean(pattern).orElseThrow(() -> new IOException(name + " has no " + pattern));
  }

  /** Puts one of the JDK's diagnostic commands to the daemon. */
  public String jcmd(String command) throws IOException {
    String jcmd = Paths.get(System.getProperty("java.home"), "bin", "jcmd").toString();
    return Shell.run(jcmd, "-J-XX:TieredStopAtLevel=1", process.getFileName().toString(), command);
  }

  public boolean hasLoaded(String library) throws IOException {
    return Files.readAllLines(process.resolve("maps")).stream()
        .anyMatch(mapping -> mapping.contains(library));
  }

  @Override
  public String toString() {
    return name;
  }
}
