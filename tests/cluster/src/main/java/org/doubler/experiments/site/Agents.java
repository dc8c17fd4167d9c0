package org.doubler.experiments.site;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** One reading of the metrics of every DoubleR agent. */
public final class Agents {
  /** Just over the period in docker/conf/hadoop-metrics2.properties. */
  private static final long CACHE_NANOS = 110_000_000;

  private final List<JsonObject> beans = new ArrayList<>();
  private final long readNanos;

  /** Waits out the age of what the daemons cached for {@code previous}, which may be null. */
  Agents(List<Host> nodes, Agents previous) throws IOException {
    if (previous != null) {
      LockSupport.parkNanos(previous.readNanos + CACHE_NANOS - System.nanoTime());
    }
    for (Host node : nodes) {
      node.dataNodeBean("Hadoop:service=DataNode,name=DoubleRAgent*").ifPresent(beans::add);
    }
    readNanos = System.nanoTime();
  }

  public int count() {
    return beans.size();
  }

  public String kernel() {
    return beans.get(0).get("tag.Kernel").getAsString();
  }

  public long totalSince(Agents earlier, String counter) throws IOException {
    return growth(earlier, counter).stream().mapToLong(Long::longValue).sum();
  }

  public long greatestSince(Agents earlier, String counter) throws IOException {
    return growth(earlier, counter).stream().mapToLong(Long::longValue).max().orElse(0);
  }

  private List<Long> growth(Agents earlier, String counter) throws IOException {
    List<Long> growth = new ArrayList<>();
    for (int node = 0; node < beans.size(); node++) {
      growth.add(value(node, counter) - earlier.value(node, counter));
    }
    return growth;
  }

  private long value(int node, String counter) throws IOException {
    JsonElement value = beans.get(node).get(counter);
    if (value == null) {
      throw new IOException("The agents have no metric " + counter);
    }
    return value.getAsLong();
  }
}
