package org.doubler.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.doubler.engine.Choice;
import org.doubler.engine.Choice.Layout;

/** What turns a code on in a cluster. */
final class ClusterSetup {
  private static final String PATH = "/cold";
  private static final String POLICY_FILE = "policy.xml";
  private static final int CELL_KIB = 1024;

  private final Choice choice;

  ClusterSetup(Choice choice) {
    this.choice = choice;
  }

  /** Hadoop's name for the code, without the cell size. */
  Optional<String> policy() {
    return Optional.of(choice.family() + "-" + choice.dataBlocks() + "-" + choice.parityBlocks())
        .filter(policy -> choice.layout() != Layout.RAID);
  }

  String text() {
    List<String> parts = new ArrayList<>();
    parts.add("Beside the properties of hadoop-conf/, set in hdfs-site.xml:");
    properties()
        .forEach(
            (name, value) ->
                parts.add(
                    "  <property><name>"
                        + name
                        + "</name><value>"
                        + value
                        + "</value></property>"));
    policyFile().ifPresent(xml -> parts.add("Save as " + POLICY_FILE + ":\n" + indented(xml)));
    parts.add(
        choice.layout() == Layout.RAID
            ? "Files under " + PATH + " are then encoded after a day unmodified. To do it now:"
            : "Then, for files written under " + PATH + " from now on:");
    parts.add(indented(String.join("\n", commands())));
    return String.join("\n", parts);
  }

  Json addTo(Json json) {
    Json properties = new Json();
    properties().forEach(properties::with);
    return json.with("properties", properties)
        .with("policy_xml", policyFile().orElse(null))
        .with("commands", commands());
  }

  private Map<String, String> properties() {
    Map<String, String> properties = new LinkedHashMap<>();
    if (choice.layout() == Layout.RAID) {
      properties.put("dfs.doubler.policies", "cold");
      properties.put("dfs.doubler.policy.cold.path", PATH);
      properties.put("dfs.doubler.policy.cold.code", choice.code().get());
      properties.put("dfs.doubler.policy.cold.after", "1d");
    } else {
      properties.put("dfs.doubler.striped.grouping", "" + (choice.layout() == Layout.GROUPED));
    }
    return properties;
  }

  private Optional<String> policyFile() {
    String schema =
        ("<codec>" + choice.family().toLowerCase(Locale.ROOT) + "</codec>")
            + ("<k>" + choice.dataBlocks() + "</k><m>" + choice.parityBlocks() + "</m>");
    String policy = "<schema>s</schema><cellsize>" + (CELL_KIB << 10) + "</cellsize>";
    String xml =
        String.join(
            "\n",
            "<configuration>",
            "  <layoutversion>1</layoutversion>",
            "  <schemas><schema id=\"s\">" + schema + "</schema></schemas>",
            "  <policies><policy>" + policy + "</policy></policies>",
            "</configuration>");
    return Optional.of(xml).filter(unused -> policy().isPresent() && !choice.isBuiltIn());
  }

  private List<String> commands() {
    List<String> commands = new ArrayList<>();
    if (policyFile().isPresent()) {
      commands.add("hdfs ec -addPolicies -policyFile " + POLICY_FILE);
    }
    if (policy().isPresent()) {
      String name = policy().get() + "-" + CELL_KIB + "k";
      commands.add("hdfs ec -enablePolicy -policy " + name);
      commands.add("hdfs dfs -mkdir -p " + PATH);
      commands.add("hdfs ec -setPolicy -path " + PATH + " -policy " + name);
    } else {
      commands.add("hdfs dfs -mkdir -p " + PATH);
      commands.add(Usage.HADOOP_PROGRAM + " raid " + PATH);
    }
    return commands;
  }

  private static String indented(String lines) {
    return "  " + lines.replace("\n", "\n  ");
  }
}
