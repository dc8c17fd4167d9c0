package org.doubler.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import java.util.Random;
import org.apache.commons.io.IOUtils;

/** A user's shell in a scratch folder, in which {@code doubler} runs the built jar. */
final class Shell {
  private static final String DOUBLER =
      "doubler() { \"$JAVA\" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC $OPTIONS -jar \"$JAR\" \"$@\"; }\n";

  private final Path folder;

  Shell(Path folder) {
    this.folder = folder;
  }

  /** The output and errors of a script, which stops at the first command that fails. */
  String run(String script) throws IOException, InterruptedException {
    Path file = Files.write(folder.resolve("script"), (DOUBLER + script).getBytes(UTF_8));
    ProcessBuilder bash = new ProcessBuilder("bash", "-eu", "-o", "pipefail", file.toString());
    Path checkout = Paths.get("../..").toRealPath();
    Map<String, String> environment = bash.environment();
    environment.keySet().removeIf(name -> name.matches("LD_LIBRARY_PATH|.*JAVA.*OPTIONS"));
    environment.put("CHECKOUT", checkout.toString());
    environment.put("JAR", checkout.resolve("dist/doubler.jar").toString());
    environment.put("JAVA", Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    environment.put("HADOOP_JARS", System.getProperty("java.class.path"));
    environment.put("OPTIONS", "");
    Process process = bash.directory(folder.toFile()).redirectErrorStream(true).start();
    String output = IOUtils.toString(process.getInputStream(), UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output;
  }

  JsonNode json(String script) throws IOException, InterruptedException {
    return new ObjectMapper().readTree(run(script));
  }

  void writeRandom(String name, int length) throws IOException {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    Files.write(folder.resolve(name), bytes);
  }
}
