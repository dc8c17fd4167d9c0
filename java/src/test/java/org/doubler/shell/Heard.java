package org.doubler.shell;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;

/** A listener that keeps what it is told. */
final class Heard implements Listener {
  final List<Finding> findings = new ArrayList<>();
  final List<Long> endedBytes = new ArrayList<>();
  long mostUnfinished;
  int outageNotices;

  @Override
  public void found(Finding finding) {
    findings.add(finding);
  }

  @Override
  public void advanced(Standing standing) {
    endedBytes.add(standing.endedBytes());
    mostUnfinished = Math.max(mostUnfinished, standing.startedFiles() - standing.endedFiles());
  }

  @Override
  public void awaitingNameNode(String reason) {
    outageNotices++;
  }

  /** Such as {@code /a DONE, /b FAILED}, in the paths' order. */
  String results() {
    return findings.stream().map(f -> f.path() + " " + f.result()).sorted().collect(joining(", "));
  }
}
