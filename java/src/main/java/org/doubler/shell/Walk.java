package org.doubler.shell;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.doubler.raid.Home;
import org.doubler.shell.Finding.Result;

/**
 * Visits all that some patterns name, each path once and each folder before its contents. It holds
 * one page of each folder that it is in. A path that it cannot read is reported and passed over.
 */
final class Walk {
  /** Is told each absolute path. */
  interface Visitor {
    void visit(String path, FileStatus status) throws IOException;
  }

  /** Begins the listing of a folder. */
  interface Lister {
    RemoteIterator<? extends FileStatus> list(String folder) throws IOException;
  }

  /** Hears of each path that cannot be read. */
  interface Failures {
    void found(Finding failure) throws IOException;
  }

  private final Namespace namespace;
  private final Patience patience;
  private final Lister lister;
  private final Failures failures;

  Walk(Namespace namespace, Lister lister, Patience patience, Failures failures) {
    this.namespace = namespace;
    this.patience = patience;
    this.lister = lister;
    this.failures = failures;
  }

  void run(List<String> patterns, Visitor visitor) throws IOException {
    Map<String, FileStatus> tops = new LinkedHashMap<>();
    for (String pattern : patterns) {
      addMatches(pattern, tops);
    }
    for (Map.Entry<String, FileStatus> top : tops.entrySet()) {
      if (!isListedUnder(top.getKey(), tops.keySet())) {
        visitor.visit(top.getKey(), top.getValue());
        if (top.getValue().isDirectory()) {
          descend(top.getKey(), visitor);
        }
      }
    }
  }

  private void addMatches(String pattern, Map<String, FileStatus> tops) throws IOException {
    List<FileStatus> matches;
    try {
      matches = patience.call(() -> namespace.match(pattern));
    } catch (Patience.Outage | InterruptedIOException e) {
      throw e;
    } catch (IOException e) {
      fail(pattern, Reasons.of(e));
      return;
    }
    if (matches.isEmpty()) {
      fail(pattern, Reasons.of(new FileNotFoundException()));
    } else if (matches.stream().allMatch(match -> Home.contains(pathOf(match)))) {
      fail(pattern, "DoubleR keeps its parity there. Name the files that it protects");
    }
    matches.stream()
        .filter(match -> !Home.contains(pathOf(match)))
        .forEach(match -> tops.put(pathOf(match), match));
  }

  private static boolean isListedUnder(String path, Set<String> tops) {
    String below = path;
    // No listing shows the two folders that Hadoop makes up.
    while (!below.equals("/") && !below.endsWith("/.snapshot") && !below.equals("/.reserved")) {
      below = below.substring(0, Math.max(1, below.lastIndexOf('/')));
      if (tops.contains(below)) {
        return true;
      }
    }
    return false;
  }

  private void descend(String top, Visitor visitor) throws IOException {
    Deque<OpenFolder> open = new ArrayDeque<>();
    open.push(new OpenFolder(top));
    while (!open.isEmpty()) {
      FileStatus next = nextIn(open.peek());
      if (next == null) {
        open.pop();
        continue;
      }
      String path = pathOf(next);
      if (!next.isSymlink() && !Home.contains(path)) {
        visitor.visit(path, next);
        if (next.isDirectory()) {
          open.push(new OpenFolder(path));
        }
      }
    }
  }

  /** Null once the folder has no more to give. */
  private FileStatus nextIn(OpenFolder folder) throws IOException {
    try {
      return patience.call(folder::next);
    } catch (Patience.Outage | InterruptedIOException e) {
      throw e;
    } catch (FileNotFoundException deletedMeanwhile) {
      return null;
    } catch (IOException e) {
      fail(namespace.spell(folder.path), "cannot list it: " + Reasons.of(e));
      return null;
    }
  }

  private void fail(String path, String reason) throws IOException {
    failures.found(Finding.unknown(path, Result.FAILED, reason));
  }

  private static String pathOf(FileStatus status) {
    return status.getPath().toUri().getPath();
  }

  private final class OpenFolder {
    private final String path;
    private RemoteIterator<? extends FileStatus> entries;

    OpenFolder(String path) {
      this.path = path;
    }

    /** Hadoop's iterator keeps its place when fetching a page fails, so this may be repeated. */
    FileStatus next() throws IOException {
      if (entries == null) {
        entries = lister.list(path);
      }
      return entries.hasNext() ? entries.next() : null;
    }
  }
}
