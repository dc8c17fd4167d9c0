package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.apache.hadoop.hdfs.protocol.ClientProtocol;
import org.apache.hadoop.hdfs.server.blockmanagement.BlockManager;
import org.apache.hadoop.hdfs.server.namenode.FSDirectory;
import org.apache.hadoop.hdfs.server.namenode.FSNamesystem;
import org.apache.hadoop.hdfs.server.namenode.FSPermissionChecker;
import org.apache.hadoop.hdfs.server.namenode.INodesInPath;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.security.AccessControlException;

/** What the RaidNode needs of the NameNode that is private, or that differs between versions. */
public final class NameNodeCalls {
  private final NameNode nameNode;
  private final Method permissionChecker;
  private final Method checkOwner;
  private final Method setReplication;
  private final Method renewLease;

  public NameNodeCalls(NameNode nameNode) throws ReflectiveOperationException {
    this.nameNode = nameNode;
    permissionChecker = Members.method(FSNamesystem.class, "getPermissionChecker");
    checkOwner =
        Members.method(
            FSDirectory.class, "checkOwner", FSPermissionChecker.class, INodesInPath.class);
    setReplication =
        Members.method(
            Class.forName(FSNamesystem.class.getPackage().getName() + ".FSDirAttrOp"),
            "setReplication",
            FSDirectory.class,
            FSPermissionChecker.class,
            BlockManager.class,
            String.class,
            short.class);
    renewLease =
        Arrays.stream(ClientProtocol.class.getMethods())
            .filter(method -> method.getName().equals("renewLease"))
            .findFirst()
            .orElseThrow(() -> new NoSuchMethodException("ClientProtocol.renewLease"));
  }

  /** For the caller of this thread's RPC, or else for the NameNode's own user. */
  public FSPermissionChecker caller() throws IOException {
    FSPermissionChecker.setOperationType("doubler");
    return (FSPermissionChecker) invoke(permissionChecker, nameNode.getNamesystem());
  }

  /**
   * Whether Hadoop would let the caller change the path's permissions: the superuser and the owner,
   * as any outside authorizer sees them. It needs the lock held.
   */
  public boolean countsAsOwner(FSPermissionChecker caller, INodesInPath path) throws IOException {
    try {
      invoke(checkOwner, nameNode.getNamesystem().getFSDirectory(), caller, path);
      return true;
    } catch (AccessControlException denied) {
      return false;
    }
  }

  /**
   * Hadoop's own operation, but under the caller's write lock, so that no append can come between a
   * check and this. The caller syncs the edit log once it has unlocked.
   */
  public void setReplication(FSPermissionChecker as, String path, short replication)
      throws IOException {
    FSNamesystem system = nameNode.getNamesystem();
    invoke(
        setReplication,
        null,
        system.getFSDirectory(),
        as,
        system.getBlockManager(),
        path,
        replication);
  }

  /** Hadoop 3.4 added a list of namespaces, for routers. */
  public void renewLease(String holder) throws IOException {
    Object[] arguments = Arrays.copyOf(new Object[] {holder}, renewLease.getParameterCount());
    invoke(renewLease, nameNode.getRpcServer(), arguments);
  }

  private static Object invoke(Method method, Object owner, Object... arguments)
      throws IOException {
    try {
      return method.invoke(owner, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IOException) {
        throw (IOException) e.getCause();
      }
      throw new IllegalStateException(e.getCause());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
