package org.doubler.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.util.VersionInfo;
import org.doubler.experiments.site.Host;
import org.doubler.experiments.site.Site;

/** What about.properties says of the machine and the software. */
final class Facts {
  private static final Pattern DECODER = Pattern.compile("rawcoder\\.(\\w*RS\\w*RawDecoder)/");

  private Facts() {}

  static void noteMachine(Site site, Notebook notebook) throws IOException {
    String processor =
        Files.readAllLines(Paths.get("/proc/cpuinfo")).stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).trim())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    notebook.note("processor", processor);
    notebook.note("cores", Integer.toString(Runtime.getRuntime().availableProcessors()));
    notebook.note("hadoop", VersionInfo.getVersion());
    notebook.note("java", System.getProperty("java.version"));
    notebook.note("disk", site.fileSystemType());
    if (site.hasDoubleR) {
      notebook.note("kernel", site.agents().kernel());
    }
  }

  /**
   * After a recovery by stock Hadoop, the decoder is the one that the targets' JVMs have loaded. A
   * native one is loaded even where it fails to start, and then Hadoop goes on to Java's.
   */
  static void noteStockCoder(Site site, Notebook notebook) throws IOException {
    Set<String> decoders = new TreeSet<>();
    boolean libhadoop = false;
    for (Host node : site.nodes) {
      if (node.isInRack(0)) {
        libhadoop |= node.hasLoaded("libhadoop");
        for (Matcher found = DECODER.matcher(node.jcmd("VM.class_hierarchy")); found.find(); ) {
          decoders.add(found.group(1));
        }
      }
    }
    if (!decoders.isEmpty()) {
      String coder = decoders.contains("RSRawDecoder") ? "rs_java" : "rs_native";
      notebook.note("stock.coder", coder + (libhadoop ? ", with" : ", without") + " libhadoop");
    }
  }
}
