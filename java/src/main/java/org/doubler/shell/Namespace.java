package org.doubler.shell;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.doubler.client.GroupScrubber;
import org.doubler.control.FileReport;
import org.doubler.control.FilesRequest;
import org.doubler.control.SwitchReport;
import org.doubler.control.SwitchRequest;
import org.doubler.status.Evidence;
import org.doubler.status.Snapshot;

/** One file system and its RaidNode, as the user sees them. A call that failed may be repeated. */
public interface Namespace extends Closeable {
  /** Such as {@code hdfs://host:8020}. */
  String name();

  /** An absolute path, as the user would type it to reach this file system. */
  String spell(String path);

  /** What a path or a glob names, as for {@code hadoop fs}. */
  List<FileStatus> match(String pattern) throws IOException;

  RemoteIterator<FileStatus> list(String folder) throws IOException;

  boolean exists(String path) throws IOException;

  List<FileReport> ask(FilesRequest request) throws IOException;

  SwitchReport ask(SwitchRequest request) throws IOException;

  /** The active RaidNode's. */
  Snapshot snapshot() throws IOException;

  /** It needs the superuser, but no RaidNode. */
  Evidence examine() throws IOException;

  /** Checks a striped file, and waits for that. Many threads may call it. */
  GroupScrubber.Result scrubGroups(String path, boolean mend) throws IOException;
}
