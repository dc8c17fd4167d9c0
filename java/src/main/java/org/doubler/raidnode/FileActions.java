package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.InvalidPathException;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.UnresolvedLinkException;
import org.apache.hadoop.hdfs.DFSUtil;
import org.apache.hadoop.hdfs.server.blockmanagement.DatanodeDescriptor;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.FSPermissionChecker;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodesInPath;
import org.apache.hadoop.hdfs.server.namenode.snapshot.Snapshot;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.Time;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FileReport.State;
import org.doubler.control.FilesRequest;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Refusal;
import org.doubler.control.Usage;
import org.doubler.raid.Decision;
import org.doubler.raid.Home;
import org.doubler.raid.Node;

/** Answers one request of a command, as its user, and asks the monitor for what it still needs. */
final class FileActions {
  /** Long enough for the files that a run names next to be packed with a lonely one. */
  private static final int MATING_HEARTBEATS = 4;

  /** Long enough for each live DataNode to find a NameNode that has restarted. */
  private static final int REGISTERING_HEARTBEATS = 10;

  private static final String NOT_OWNER = "only its owner or the superuser may do that";

  private final Monitor monitor;
  private final Shared shared;
  private final FilesRequest request;
  private final FSPermissionChecker caller;
  private final long runBeganMillis;
  private final List<Monitor.Errand> errands = new ArrayList<>();

  /** What a path was found to be. */
  private static final class Found {
    long id;
    boolean isFolder;
    boolean isOptedOut;
    boolean isInSnapshot;
    boolean isOwn;
    String path;

    /** Null for anything but a file of ordinary blocks. */
    FileView file;

    Usage usageIfStriped;
  }

  FileActions(Monitor monitor, FilesRequest request) throws IOException {
    this.monitor = monitor;
    this.request = request;
    shared = monitor.shared;
    caller = shared.namespace.calls.caller();
    runBeganMillis =
        request.action() == Action.INSPECT ? 0 : shared.troubles.beginningOf(request.run());
  }

  List<FileReport> answer() throws IOException {
    if (shared.namespace.system.isInSafeMode()) {
      requirePossibleInSafeMode();
    }
    List<FileReport> reports = new ArrayList<>();
    for (String path : request.paths()) {
      try {
        Found found = shared.namespace.read(() -> find(path));
        reports.add(discreet(answer(found), found));
      } catch (FileNotFoundException
          | AccessControlException
          | UnresolvedLinkException
          | ParentNotDirectoryException
          | InvalidPathException e) {
        reports.add(bare(State.UNKNOWN, Progress.FAILED, String.valueOf(e.getMessage())));
      }
    }
    if (!request.isDryRun() && !errands.isEmpty()) {
      monitor.command(errands);
    }
    return reports;
  }

  /** Every restart passes through safe mode, so a command is told to wait, and does not fail. */
  private void requirePossibleInSafeMode() throws Refusal {
    long upMillis = Time.now() - shared.namespace.system.getNNStartedTimeInMillis();
    // Until then, sound files would look lost.
    if (upMillis < REGISTERING_HEARTBEATS * shared.rules.heartbeatMillis
        || shared.agents.promptCluster().nodes().stream()
            .map(node -> shared.agents.descriptor(node.id()))
            .anyMatch(node -> node != null && !node.checkBlockReportReceived())) {
      throw new Refusal(Channel.LATER, "DataNodes have yet to report their blocks");
    }
    boolean edits = request.action() == Action.RAID || request.action() == Action.UNRAID;
    if (edits && !request.isDryRun()) {
      throw new Refusal(Channel.LATER, "it is in safe mode");
    }
  }

  private Found find(String path) throws IOException {
    if (!DFSUtil.isValidName(path)) {
      throw new InvalidPathException(path);
    }
    INodesInPath resolved =
        shared
            .namespace
            .system
            .getFSDirectory()
            .resolvePath(
                shared.namespace.checksPermissions ? caller : null, path, FSDirectory.DirOp.READ);
    INode inode = resolved.getLastINode();
    if (inode == null) {
      throw new FileNotFoundException("no such file or folder");
    }
    Found found = new Found();
    found.id = inode.getId();
    found.path = inode.getFullPathName();
    found.isFolder = !inode.isFile();
    found.isOptedOut = Namespace.isOptedOut(inode);
    found.isInSnapshot = resolved.getPathSnapshotId() != Snapshot.CURRENT_STATE_ID;
    // Not for a mere look, since an outside authorizer logs each denial.
    found.isOwn =
        request.action() != Action.INSPECT
            && (!shared.namespace.checksPermissions
                || shared.namespace.calls.countsAsOwner(caller, resolved));
    if (inode.isFile() && !inode.asFile().isStriped()) {
      found.file =
          new FileView(inode.asFile(), inode.asFile().getBlocks(resolved.getPathSnapshotId()));
    } else if (inode.isFile()) {
      long stored = inode.asFile().storagespaceConsumedStriped().getStorageSpace();
      found.usageIfStriped = new Usage(inode.asFile().computeFileSize(), 0, stored, 0, (short) 1);
    }
    return found;
  }

  private FileReport discreet(FileReport report, Found found) {
    return found.file == null || !shared.namespace.checksPermissions || caller.isSuperUser()
        ? report
        : report.with(report.progress(), Discretion.namingOnly(found.file.blocks, report.reason()));
  }

  private static FileReport bare(State state, Progress progress, String reason) {
    return new FileReport(state, progress, reason, "", Usage.NONE, Optional.empty());
  }

  private FileReport answer(Found found) throws IOException {
    Action action = request.action();
    if (found.file == null && !found.isFolder) {
      FileReport striped =
          new FileReport(
              State.STRIPED,
              action == Action.INSPECT ? Progress.DONE : Progress.SKIPPED,
              "Hadoop erasure-codes it",
              "",
              found.usageIfStriped,
              Optional.empty());
      // The command scrubs these itself, once it is told that they are passed over.
      return action == Action.SCRUB && !found.isOwn
          ? striped.with(Progress.FAILED, NOT_OWNER)
          : striped;
    }
    if (Home.contains(found.path)) {
      return bare(
          found.isFolder ? State.FOLDER : State.REPLICATED,
          Progress.SKIPPED,
          "it is DoubleR's own");
    }
    FileInspector inspector = null;
    if (found.file != null) {
      found.file.findStripes(shared.index);
      inspector = new FileInspector(shared, found.file);
    }
    FileReport report =
        inspector == null ? bare(State.FOLDER, Progress.DONE, "") : inspector.report();
    boolean chooses = action == Action.RAID || action == Action.UNRAID;
    if (action == Action.INSPECT
        || (found.isFolder && (!chooses || found.isOptedOut == (action == Action.UNRAID)))) {
      return report;
    }
    if (!found.isOwn) {
      return report.with(Progress.FAILED, NOT_OWNER);
    }
    if (chooses && found.isInSnapshot) {
      return report.with(Progress.SKIPPED, "a snapshot cannot be changed");
    }
    if (found.isFolder) {
      return choose(found, report);
    }
    switch (action) {
      case RAID:
        return raid(found, inspector, report);
      case UNRAID:
        return unraid(found, inspector, report);
      case FIX:
        return fix(inspector, report);
      default:
        return verify(inspector, report);
    }
  }

  private FileReport choose(Found found, FileReport report) {
    return choose(found, report, "");
  }

  /** {@code stage} is the reason given, unless the work has met trouble. */
  private FileReport choose(Found found, FileReport report, String stage) {
    errands.add(monitor.choosing(found.id, request.action() == Action.UNRAID));
    Optional<String> trouble = shared.troubles.of(found.id).map(last -> last.reason);
    return report.with(Progress.WORKING, trouble.orElse(stage));
  }

  private FileReport raid(Found found, FileInspector inspector, FileReport report) {
    if (report.state() == State.LOST) {
      return report.with(Progress.FAILED, report.reason());
    }
    if (inspector.isEncoded() && !found.isOptedOut) {
      return inspector.reportOnceTrimmed();
    }
    Optional<String> refusal = inspector.refusal();
    if (refusal.isPresent()) {
      boolean soon = shared.rules.isAboutToBeChecked(found.path, shared.agents.cluster());
      return report.with(soon ? Progress.WORKING : Progress.FAILED, refusal.get());
    }
    if (found.file.isOpen) {
      return report.with(Progress.FAILED, "it is open for writing");
    }
    Optional<String> futility = inspector.futility();
    // Even a file that is left as it is loses the mark of an earlier unraid.
    if (futility.isPresent() && !found.isOptedOut) {
      return report.with(Progress.SKIPPED, futility.get());
    }
    boolean hadTimeToMate =
        Time.monotonicNow() - runBeganMillis > MATING_HEARTBEATS * shared.rules.heartbeatMillis;
    return inspector.isLonely() && hadTimeToMate && !found.isOptedOut && !request.isDryRun()
        ? report.with(Progress.SKIPPED, report.reason())
        : choose(found, report);
  }

  private FileReport unraid(Found found, FileInspector inspector, FileReport report)
      throws IOException {
    boolean marked = found.isOptedOut || !shared.rules.policies().nameFor(found.path).isPresent();
    if (found.file.stripes.isEmpty()
        || (inspector.stripes.isEmpty() && found.file.replication > 1)) {
      return marked ? report : choose(found, report);
    }
    if (report.state() == State.LOST) {
      return choose(found, report).with(Progress.FAILED, report.reason());
    }
    if (found.isOptedOut
        && found.file.replication > 1
        && !inspector.lacksReplicas()
        && isPinnedBySnapshot(found.id)) {
      return report.with(
          Progress.FAILED,
          "it has its replicas, but a snapshot has it at one, so its parity stays until that is deleted");
    }
    // Only what failed since this run began: the quota may have been raised after an earlier one.
    Optional<Troubles.Trouble> trouble =
        shared.troubles.of(found.id).filter(t -> t.needsPerson && t.atMillis >= runBeganMillis);
    String stage =
        found.file.replication == 1 || inspector.lacksReplicas()
            ? "waiting for Hadoop to make replicas"
            : "waiting for its stripes to retire";
    // Without the figure that differs for each file, so that all under one quota share a reason.
    return trouble.isPresent()
        ? report.with(Progress.FAILED, trouble.get().reason.split(" but \\w+ consumed", 2)[0])
        : choose(found, report, stage);
  }

  private boolean isPinnedBySnapshot(long id) throws IOException {
    return shared.namespace.read(
        () ->
            Optional.ofNullable(shared.namespace.file(id))
                .filter(file -> Namespace.leastReplication(file) < 2)
                .isPresent());
  }

  private FileReport fix(FileInspector inspector, FileReport report) {
    boolean canMove = shared.namespace.isWritable();
    List<StripeVerdict> mendable =
        inspector.stripes.values().stream()
            .filter(verdict -> verdict.decision.condition != Decision.Condition.SOUND)
            .filter(
                verdict ->
                    verdict.decision.action == Decision.Action.HOLD
                        ? verdict.decision.urgent || canMove
                        : verdict.decision.action == Decision.Action.WAIT && canMove)
            .collect(toList());
    mendable.forEach(verdict -> errands.add(monitor.hurrying(verdict.seen.stripe)));
    if (!mendable.isEmpty()) {
      return report.with(Progress.WORKING, report.reason());
    }
    if (inspector.stripes.values().stream()
        .flatMap(verdict -> verdict.seen.view.members.stream())
        .flatMap(slot -> Stream.concat(slot.replicas.stream(), slot.links.stream()))
        .anyMatch(this::mayHaveJustDied)) {
      return report.with(Progress.WORKING, "checking which nodes are alive");
    }
    boolean stuck = report.state() == State.LOST || report.state() == State.DEGRADED;
    return stuck ? report.with(Progress.FAILED, report.reason()) : report;
  }

  /** Its next heartbeat settles that, or else its silence soon counts it as gone. */
  private boolean mayHaveJustDied(Node node) {
    DatanodeDescriptor descriptor = shared.agents.descriptor(node.id());
    return descriptor != null && descriptor.getLastUpdateMonotonic() < runBeganMillis;
  }

  private FileReport verify(FileInspector inspector, FileReport report) {
    if (report.state() == State.LOST) {
      return report.with(Progress.FAILED, report.reason());
    }
    if (inspector.stripes.isEmpty()) {
      return report.with(Progress.SKIPPED, "it is not encoded");
    }
    if (request.isDryRun()) {
      return report.with(Progress.WORKING, "");
    }
    FileReport outcome = report;
    boolean waiting = false;
    for (StripeEntry stripe : inspector.stripes.keySet()) {
      String problem =
          shared.verifications.of(request.run(), stripe, request.action() == Action.SCRUB).problem;
      waiting |= problem == null;
      if (problem != null && !problem.isEmpty()) {
        // As the check found it. The fixer may have mended it since.
        outcome =
            new FileReport(
                State.DEGRADED,
                Progress.FAILED,
                "stripe " + stripe.id + ": " + problem,
                report.code(),
                report.usage(),
                Optional.empty());
      }
    }
    return waiting ? report.with(Progress.WORKING, "") : outcome;
  }
}
