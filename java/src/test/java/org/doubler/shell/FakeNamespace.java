package org.doubler.shell;

import static java.util.stream.Collectors.toList;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.security.AccessControlException;
import org.doubler.client.GroupScrubber;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest;
import org.doubler.control.Refusal;
import org.doubler.control.SwitchReport;
import org.doubler.control.SwitchRequest;
import org.doubler.control.Usage;
import org.doubler.status.Evidence;
import org.doubler.status.Snapshot;

/** A tree of paths, and a RaidNode that answers for each from a script. */
public final class FakeNamespace implements Namespace {
  public static final long FILE_BYTES = 4 << 20;

  private static final FileReport FOLDER =
      new FileReport(State.FOLDER, Progress.DONE, "", "", Usage.NONE, Optional.empty());
  private static final FileReport UNKNOWN =
      new FileReport(State.UNKNOWN, Progress.FAILED, "unseen", "", Usage.NONE, Optional.empty());

  public final FakeClock clock = new FakeClock();
  public final Evidence evidence = new Evidence();
  private final Deque<Snapshot> snapshots = new ArrayDeque<>();
  final List<FilesRequest> requests = new ArrayList<>();
  final Map<String, Integer> timesAsked = new HashMap<>();

  private final Map<String, List<FileReport>> scripts = new TreeMap<>();
  private final Set<String> locked = new HashSet<>();
  private Supplier<IOException> fault = () -> null;
  private List<SwitchReport> switchScript =
      Collections.singletonList(new SwitchReport(true, false, 0, 0, 0, 0));

  public FakeNamespace() {
    add("/", FOLDER);
  }

  /** A file at three replicas, or with DRC(6,4,3)'s parity if its state says so. */
  public static FileReport report(State state, Progress progress, String reason) {
    boolean isEncoded = state.compareTo(State.ENCODED) >= 0;
    Usage usage =
        isEncoded
            ? new Usage(FILE_BYTES, FILE_BYTES, FILE_BYTES, FILE_BYTES / 2, (short) 3)
            : new Usage(FILE_BYTES, 0, 3 * FILE_BYTES, 0, (short) 3);
    return new FileReport(
        state, progress, reason, isEncoded ? "DRC(6,4,3)" : "", usage, Optional.empty());
  }

  public static FileReport working() {
    return report(State.CHANGING, Progress.WORKING, "queued");
  }

  public static FileReport encoded() {
    return report(State.ENCODED, Progress.DONE, "");
  }

  /** Each request about the path gets the next answer, and then the last for ever. */
  public FakeNamespace add(String path, FileReport... answers) {
    scripts.put(path, Arrays.asList(answers));
    for (Path above = new Path(path).getParent(); above != null; above = above.getParent()) {
      scripts.putIfAbsent(above.toString(), Collections.singletonList(FOLDER));
    }
    return this;
  }

  public FakeNamespace lock(String folder) {
    locked.add(folder);
    return this;
  }

  void delete(String path) {
    scripts.keySet().removeIf(other -> (other + "/").startsWith(path + "/"));
  }

  /** Asked before each call, which fails unless it gives null. */
  public FakeNamespace failing(Supplier<IOException> newFault) {
    fault = newFault;
    return this;
  }

  public Selection select(List<String> patterns) {
    return new Selection(Collections.singletonMap(this, patterns), clock);
  }

  private void call() throws IOException {
    IOException failure = fault.get();
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public String name() {
    return "hdfs://fake";
  }

  @Override
  public String spell(String path) {
    return path;
  }

  @Override
  public List<FileStatus> match(String pattern) throws IOException {
    call();
    GlobPattern glob = new GlobPattern(pattern);
    int depth = new Path(pattern).depth();
    return scripts.keySet().stream()
        .filter(path -> glob.matches(path) && new Path(path).depth() == depth)
        .map(this::status)
        .collect(toList());
  }

  private FileStatus status(String path) {
    boolean isFolder = scripts.get(path).get(0).state() == State.FOLDER;
    return new FileStatus(0, isFolder, 0, 0, 0, new Path(path));
  }

  @Override
  public RemoteIterator<FileStatus> list(String folder) throws IOException {
    call();
    if (locked.contains(folder)) {
      throw new AccessControlException("Permission denied\n\tat some.Frame");
    }
    if (!scripts.containsKey(folder)) {
      throw new FileNotFoundException(folder);
    }
    String prefix = folder.equals("/") ? "/" : folder + "/";
    Iterator<FileStatus> entries =
        scripts.keySet().stream()
            .filter(path -> path.startsWith(prefix) && path.indexOf('/', prefix.length()) < 0)
            .filter(path -> !path.equals("/"))
            .map(this::status)
            .collect(toList())
            .iterator();
    return new RemoteIterator<FileStatus>() {
      @Override
      public boolean hasNext() throws IOException {
        call();
        return entries.hasNext();
      }

      @Override
      public FileStatus next() {
        return entries.next();
      }
    };
  }

  @Override
  public boolean exists(String path) throws IOException {
    call();
    return scripts.containsKey(path);
  }

  @Override
  public List<FileReport> ask(FilesRequest request) throws IOException {
    call();
    requests.add(request);
    List<FileReport> reports = new ArrayList<>();
    for (String path : request.paths()) {
      List<FileReport> script = scripts.getOrDefault(path, Collections.singletonList(UNKNOWN));
      int times = timesAsked.merge(path, 1, Integer::sum);
      reports.add(script.get(Math.min(times, script.size()) - 1));
    }
    return reports;
  }

  /** Each request about the switch gets the next answer, and then the last for ever. */
  public FakeNamespace switching(SwitchReport... answers) {
    switchScript = new ArrayList<>(Arrays.asList(answers));
    return this;
  }

  /** The answers to each look in turn. The last one is repeated. */
  public FakeNamespace showing(Snapshot... looks) {
    snapshots.addAll(Arrays.asList(looks));
    return this;
  }

  @Override
  public Snapshot snapshot() throws IOException {
    if (snapshots.isEmpty()) {
      throw new Refusal(Channel.REFUSED, Channel.UNKNOWN_REQUEST);
    }
    return snapshots.size() > 1 ? snapshots.remove() : snapshots.element();
  }

  @Override
  public Evidence examine() {
    return evidence;
  }

  @Override
  public SwitchReport ask(SwitchRequest request) throws IOException {
    call();
    return switchScript.size() > 1 ? switchScript.remove(0) : switchScript.get(0);
  }

  @Override
  public GroupScrubber.Result scrubGroups(String path, boolean mend) throws IOException {
    throw new IOException("no DataNodes");
  }

  @Override
  public void close() {}
}
