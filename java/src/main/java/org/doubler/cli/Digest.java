package org.doubler.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers paths by reason, so that one cause makes one line however many files it hits. */
final class Digest {
  private static final int MAX_REASONS = 100;
  private static final int NAMED_PATHS = 3;

  /** Where the lines go. */
  interface Printer {
    void print(String paths, String reason) throws IOException;
  }

  private final Printer printer;
  private final Map<String, Group> byReason = new LinkedHashMap<>();

  Digest(Printer printer) {
    this.printer = printer;
  }

  void add(String path, String reason) throws IOException {
    if (byReason.size() == MAX_REASONS && !byReason.containsKey(reason)) {
      flush();
    }
    Group group = byReason.computeIfAbsent(reason, unused -> new Group());
    if (group.named.size() < NAMED_PATHS) {
      group.named.add(path);
    } else {
      group.others++;
    }
  }

  void flush() throws IOException {
    for (Map.Entry<String, Group> entry : byReason.entrySet()) {
      Group group = entry.getValue();
      String others = group.others == 0 ? "" : " and " + group.others + " more";
      printer.print(String.join(", ", group.named) + others, entry.getKey());
    }
    byReason.clear();
  }

  private static final class Group {
    final List<String> named = new ArrayList<>();
    long others;
  }
}
