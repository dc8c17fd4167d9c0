package org.doubler.experiments.site;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.doubler.experiments.record.Run;

/** The queue that all traffic between racks goes through: see docker/host/gateway. */
public final class Gateway {
  private static final String QUEUE = "cross-rack";

  private final Path namespace;
  private final Path devices;
  private int rate = -1;

  Gateway(Path folder, Path process) {
    namespace = folder.resolve("network");
    devices = process.resolve("net/dev");
  }

  /** In Mb/s, or {@link Run#UNLIMITED}. */
  public void setRate(int newRate) throws IOException {
    if (newRate != rate) {
      String word = newRate == Run.UNLIMITED ? "unlimited" : Integer.toString(newRate);
      Shell.run("nsenter", "--net=" + namespace, "gateway", "rate", word);
      rate = newRate;
    }
  }

  /** The queue's own count, with the headers of every segment. It costs a process. */
  public long wireBytes() throws IOException {
    String json =
        Shell.run(
            "nsenter", "--net=" + namespace, "tc", "-json", "-s", "qdisc", "show", "dev", QUEUE);
    JsonObject bucket = JsonParser.parseString(json).getAsJsonArray().get(0).getAsJsonObject();
    return bucket.get("bytes").getAsLong();
  }

  /** Cheap enough to poll. It counts one header for a whole offloaded packet. */
  public long passedBytes() throws IOException {
    for (String line : Files.readAllLines(devices)) {
      if (line.startsWith(QUEUE + ":")) {
        String counts = line.substring(QUEUE.length() + 1).trim();
        return Long.parseLong(counts.substring(0, counts.indexOf(' ')));
      }
    }
    throw new IOException(devices + " does not list the gateway's queue");
  }
}
