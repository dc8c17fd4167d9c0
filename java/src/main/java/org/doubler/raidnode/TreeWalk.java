package org.doubler.raidnode;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.hadoop.hdfs.server.namenode.INode;
import org.apache.hadoop.hdfs.server.namenode.INodeDirectory;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;

/** Visits the files under some inodes, a few under each hold of the lock. */
final class TreeWalk {
  private static final int ENTRIES_AT_A_TIME = 200;

  private static final class Cursor {
    final long id;
    byte[] after = new byte[0];

    Cursor(long id) {
      this.id = id;
    }
  }

  private final Namespace namespace;
  private final Deque<Cursor> open = new ArrayDeque<>();

  TreeWalk(Namespace namespace) {
    this.namespace = namespace;
  }

  /** {@code id} may be a file's or a folder's. */
  void add(long id) {
    open.addLast(new Cursor(id));
  }

  int pending() {
    return open.size();
  }

  boolean isDone() {
    return open.isEmpty();
  }

  /** What {@code look} makes of the next few files, if any. It runs under the lock. */
  <T> List<T> next(Function<INodeFile, T> look) throws IOException {
    return namespace.read(
        () -> {
          List<T> found = new ArrayList<>();
          for (int left = ENTRIES_AT_A_TIME; left > 0 && !open.isEmpty(); left--) {
            Cursor cursor = open.removeFirst();
            INode inode = namespace.inode(cursor.id);
            if (inode != null && inode.isFile()) {
              found.add(look.apply(inode.asFile()));
            } else if (inode != null && inode.isDirectory()) {
              left -=
                  descend(cursor, inode.asDirectory(), left, file -> found.add(look.apply(file)));
            }
          }
          return found;
        });
  }

  private int descend(Cursor cursor, INodeDirectory folder, int limit, Consumer<INodeFile> visit) {
    List<INode> children = Namespace.children(folder, cursor.after, limit);
    if (children.size() == limit) {
      cursor.after = children.get(limit - 1).getLocalNameBytes();
      open.addFirst(cursor);
    }
    for (INode child : children) {
      if (child.isFile()) {
        visit.accept(child.asFile());
      } else if (child.isDirectory()) {
        open.addFirst(new Cursor(child.getId()));
      }
    }
    return children.size();
  }
}
