package org.doubler.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.doubler.control.FileReport.State;
import org.doubler.shell.Finding;
import org.doubler.shell.Finding.Result;

/** The output of {@code fsck}. It keeps only sums. */
final class FsckReport extends ClusterReport {
  private final Set<State> listed;
  private final Map<State, Tally> byState = new EnumMap<>(State.class);
  private final Tally all = new Tally();
  private final List<String> paused = new ArrayList<>();
  private long unreadPaths;
  private boolean hasEncodedBytes;

  FsckReport(Set<State> listed, Arguments arguments, Terminal terminal) {
    super("Checking", arguments, terminal);
    this.listed = listed;
    States.OF_FILES.forEach(state -> byState.put(state, new Tally()));
  }

  @Override
  public void found(Finding file) throws IOException {
    if (!file.isFile()) {
      if (file.result() == Result.FAILED) {
        unreadPaths++;
        terminal.error(file.path() + ": " + file.reason());
      }
      return;
    }
    byState.get(file.state()).add(file);
    all.add(file);
    hasEncodedBytes |= file.encodedBytes() > 0;
    if (listed.contains(file.state()) && list.isJson()) {
      list.add(FileList.json(file));
    } else if (listed.contains(file.state())) {
      list.add(States.label(file.state()), file.path(), why(file));
    }
  }

  void notePaused(String namespace) {
    paused.add(namespace);
  }

  private static String why(Finding file) {
    return file.reason().isEmpty() ? file.code() : file.reason();
  }

  @Override
  void sumUp() {
    if (list.isJson()) {
      Json states = new Json();
      byState.forEach((state, tally) -> states.with(States.key(state), tally.json()));
      list.endWith(
          new Json()
              .with("states", states)
              .with("total", all.json())
              .with("unread_paths", unreadPaths)
              .with("paused", paused));
    } else if (all.files > 0) {
      list.endWith(table() + "\n\n" + String.join("\n", verdict()));
    } else if (unreadPaths == 0) {
      list.endWith(NO_FILES);
    }
    if (!list.isJson()) {
      paused.forEach(namespace -> terminal.print(TurningReport.paused(namespace)));
    }
  }

  @Override
  Exit exit() {
    return worstOf(count(State.LOST), unreadPaths, needingFix(), 0);
  }

  private Table table() {
    Table table = new Table("lrrrr").row("State", "Files", "Data", "On disk", "");
    byState.forEach((state, tally) -> addRow(table, States.label(state), tally));
    addRow(table, "all", all);
    return table;
  }

  private static void addRow(Table table, String label, Tally tally) {
    if (tally.files > 0) {
      table.row(
          label,
          Long.toString(tally.files),
          Figures.bytes(tally.bytes),
          Figures.bytes(tally.storedBytes),
          tally.factor(tally.storedBytes));
    }
  }

  private List<String> verdict() {
    List<String> lines = new ArrayList<>();
    long saved = all.replicatedBytes - all.storedBytes;
    // Missing blocks free disk too, and that is no saving.
    boolean saves = saved > 0 && count(State.LOST) + count(State.DEGRADED) == 0;
    if (hasEncodedBytes) {
      lines.add(
          ("Replicated, they would take " + all.onDisk(all.replicatedBytes))
              + (saves ? ": the RAID layout saves " + Figures.bytes(saved) + "." : "."));
    }
    if (count(State.LOST) > 0) {
      lines.add("LOST, unless nodes return: " + Figures.counted(count(State.LOST), "file") + ".");
    }
    if (needingFix() > 0) {
      lines.add(
          "To be mended: "
              + Figures.counted(needingFix(), "file")
              + ". Run fix to have that done now.");
    }
    if (unreadPaths > 0) {
      lines.add("Not checked: " + Figures.counted(unreadPaths, "path") + ".");
    } else if (count(State.LOST) + needingFix() == 0) {
      lines.add("Nothing is lost, degraded or badly placed.");
    }
    return lines;
  }

  private long needingFix() {
    return count(State.DEGRADED) + count(State.BADLY_PLACED);
  }

  private long count(State state) {
    return byState.get(state).files;
  }
}
