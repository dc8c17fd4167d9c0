package org.doubler.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.doubler.client.AgentListTarget;
import org.doubler.control.ControlTarget;
import org.doubler.engine.BridgeTarget;
import org.doubler.engine.PlanTarget;
import org.doubler.engine.PlannerTarget;
import org.doubler.folders.HeaderTarget;
import org.doubler.hadoop.TokenTarget;
import org.doubler.raid.CodeNameTarget;
import org.doubler.raid.MetadataTarget;
import org.doubler.wire.AnswerTarget;
import org.doubler.wire.PacketTarget;
import org.doubler.wire.RequestTarget;

/** Every target, and the entry points that Jazzer looks for. {@code scripts/fuzz} runs it. */
public final class Fuzzer {
  static final Map<String, Supplier<Target>> TARGETS = new LinkedHashMap<>();

  static {
    TARGETS.put("requests", RequestTarget::new);
    TARGETS.put("answers", AnswerTarget::new);
    TARGETS.put("packets", PacketTarget::new);
    TARGETS.put("tokens", TokenTarget::new);
    TARGETS.put("control", ControlTarget::new);
    TARGETS.put("plans", PlanTarget::new);
    TARGETS.put("bridge", BridgeTarget::new);
    TARGETS.put("planner", PlannerTarget::new);
    TARGETS.put("metadata", MetadataTarget::new);
    TARGETS.put("agents", AgentListTarget::new);
    TARGETS.put("headers", HeaderTarget::new);
    TARGETS.put("names", CodeNameTarget::new);
  }

  private static Target chosen;

  private Fuzzer() {}

  /** Adds each target's seeds to a folder of its name, under the folder given. */
  public static void main(String[] arguments) throws IOException {
    for (Map.Entry<String, Supplier<Target>> target : TARGETS.entrySet()) {
      Path corpus = Files.createDirectories(Paths.get(arguments[0], target.getKey()));
      for (byte[] seed : target.getValue().get().seeds()) {
        Files.write(corpus.resolve("seed-" + Integer.toHexString(Arrays.hashCode(seed))), seed);
      }
    }
  }

  public static void fuzzerInitialize(String[] arguments) {
    chosen = TARGETS.get(arguments[0]).get();
  }

  public static void fuzzerTestOneInput(byte[] input) {
    chosen.run(input);
  }
}
