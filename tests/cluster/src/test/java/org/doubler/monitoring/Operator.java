package org.doubler.monitoring;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.doubler.availability.Shell;
import org.doubler.lab.Await;
import org.doubler.lab.Client;

/** Runs {@code status} and {@code doctor}, and reads their JSON. */
public final class Operator {
  final Shell shell;

  public Operator(Client client) {
    shell = new Shell(client);
  }

  private Optional<JsonObject> run(String command) throws IOException {
    String printed = shell.runWithAnyExit(command, "--json");
    return printed.startsWith("{")
        ? Optional.of(items(JsonParser.parseString(printed).getAsJsonObject(), "namespaces").get(0))
        : Optional.empty();
  }

  /** Agents report a moment after they act. */
  private JsonObject await(String command, String goal, Predicate<JsonObject> reached)
      throws IOException {
    List<JsonObject> last = new ArrayList<>();
    Await.untilClear(
        command + " to show " + goal,
        () -> {
          Optional<JsonObject> shown = run(command);
          shown.filter(reached).ifPresent(last::add);
          return !last.isEmpty()
              ? Optional.empty()
              : Optional.of("it says " + shell.runWithAnyExit(command));
        });
    return last.get(0);
  }

  public JsonObject awaitStatus(String goal, Predicate<JsonObject> reached) throws IOException {
    return await("status", goal, reached);
  }

  /** Until the findings are these, each as in {@code "problem keys"}, leaving out the good ones. */
  public JsonObject awaitFindings(String... expected) throws IOException {
    Set<String> wanted = new TreeSet<>(Arrays.asList(expected));
    return await("doctor", wanted.toString(), report -> findings(report).equals(wanted));
  }

  private static Set<String> findings(JsonObject report) {
    Set<String> found = new TreeSet<>();
    for (JsonObject finding : items(report, "findings")) {
      found.add(text(finding, "level") + " " + text(finding, "check"));
    }
    found.removeIf(each -> each.startsWith("ok "));
    return found;
  }

  /** All the JSON of a check's findings that are not good. */
  static String saidOf(JsonObject report, String check) {
    List<JsonObject> findings = items(report, "findings");
    findings.removeIf(
        each -> !text(each, "check").equals(check) || text(each, "level").equals("ok"));
    return findings.toString();
  }

  static List<JsonObject> items(JsonObject parent, String key) {
    List<JsonObject> items = new ArrayList<>();
    parent.getAsJsonArray(key).forEach(item -> items.add(item.getAsJsonObject()));
    return items;
  }

  /** The values of one member of each item of a list. */
  static Set<String> texts(JsonObject parent, String list, String member) {
    Set<String> texts = new TreeSet<>();
    items(parent, list).forEach(item -> texts.add(text(item, member)));
    return texts;
  }

  /** {@code path} is as in {@code recovery.left}. */
  static String text(JsonObject root, String path) {
    JsonElement at = root;
    for (String key : path.split("\\.", -1)) {
      at = at == null ? null : at.getAsJsonObject().get(key);
    }
    return at == null ? "0" : at.getAsString();
  }

  static long number(JsonObject root, String path) {
    return Long.parseLong(text(root, path));
  }
}
