package org.doubler.security;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.EnumSet;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.server.namenode.INodeAttributeProvider;
import org.apache.hadoop.hdfs.server.namenode.INodeAttributes;
import org.doubler.control.Channel;
import org.doubler.control.FileReport;
import org.doubler.control.FileReport.Progress;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Line;
import org.doubler.control.Refusal;
import org.doubler.control.SwitchRequest;
import org.doubler.lab.FileBlock;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Test;

/** What the RaidNode does for a user who is not the superuser, and what it tells them. */
abstract class CommandCases {
  private static final int BLOCK = GuardsTest.BLOCK;

  private final Lab lab;

  /** As an outside authorizer may, this gives every file named "lent" to Bob. */
  public static final class OutsideOwners extends INodeAttributeProvider {
    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public INodeAttributes getAttributes(String[] path, INodeAttributes stored) {
      if (path.length == 0 || !"lent".equals(path[path.length - 1])) {
        return stored;
      }
      return (INodeAttributes)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {INodeAttributes.class},
              (self, method, arguments) ->
                  method.getName().equals("getUserName")
                      ? "bob"
                      : method.invoke(stored, arguments));
    }
  }

  CommandCases(Lab lab) {
    this.lab = lab;
  }

  private void writeFor(String owner, String path, int length) throws IOException {
    lab.raid().write(path, length);
    lab.admin().setOwner(new Path(path), owner, null);
  }

  private FileReport ask(String user, Action action, String path) throws IOException {
    return lab.client().as(user).command(action, path).get(0);
  }

  private void assertOnlyLooks(String user, String path) throws IOException {
    assertEquals(Progress.DONE, ask(user, Action.INSPECT, path).progress());
    for (Action action : EnumSet.complementOf(EnumSet.of(Action.INSPECT))) {
      FileReport report = ask(user, action, path);
      assertEquals(Progress.FAILED, report.progress(), action.toString());
      assertEquals("only its owner or the superuser may do that", report.reason());
    }
  }

  @Test
  void leaveToWriteAFileIsNotEnough() throws IOException {
    writeFor("alice", "/cold/open", 4 * BLOCK);
    lab.admin().setPermission(new Path("/cold/open"), new FsPermission("666"));
    assertEquals(FileReport.State.ENCODED, ask("alice", Action.RAID, "/cold/open").state());
    assertOnlyLooks("bob", "/cold/open");
    assertEquals(1, lab.admin().getFileStatus(new Path("/cold/open")).getReplication());
  }

  @Test
  void theOwnerIsWhoeverHadoopsAuthorizerSays() throws IOException {
    writeFor("alice", "/cold/lent", 4 * BLOCK);
    assertEquals("bob", lab.admin().getFileStatus(new Path("/cold/lent")).getOwner());
    assertOnlyLooks("alice", "/cold/lent");
    assertEquals(FileReport.State.ENCODED, ask("bob", Action.RAID, "/cold/lent").state());
  }

  @Test
  void aClosedFolderHidesEvenWhetherAFileExists() throws IOException {
    writeFor("bob", "/cold/closed/file", BLOCK);
    lab.admin().setPermission(new Path("/cold/closed"), new FsPermission("700"));
    long inode = lab.admin().getClient().getFileInfo("/cold/closed/file").getFileId();
    String parity = lab.raid().stripes("/cold/stripe").get(0).path();
    for (Action action : Action.values()) {
      for (String path :
          Arrays.asList(
              "/cold/closed/file",
              "/cold/closed/none",
              "/.reserved/.inodes/" + inode,
              "/.reserved/raw/cold/closed/file",
              parity)) {
        FileReport report = ask("bob", action, path);
        assertEquals(FileReport.State.UNKNOWN, report.state(), path);
        assertTrue(report.reason().startsWith("Permission denied"), report.reason());
      }
    }
  }

  @Test
  void aStripeMatesBlockIsNotNamed() throws IOException {
    writeFor("alice", "/cold/mates/hers", 2 * BLOCK);
    writeFor("bob", "/cold/mates/bobs/his", 2 * BLOCK);
    lab.admin().setPermission(new Path("/cold/mates/bobs"), new FsPermission("700"));
    lab.raid().encode("/cold/mates");
    lab.raid().awaitSettled();
    assertEquals(1, lab.raid().stripes("/cold/mates").size());
    FileBlock his = lab.raid().blocks("/cold/mates/bobs/his").get(0);
    his.replica().falsify(1000);

    String reason = ask("alice", Action.VERIFY, "/cold/mates/hers").reason();
    assertTrue(reason.contains("another block") && reason.contains("is wrong"), reason);
    assertFalse(reason.contains(String.valueOf(his.block().getBlockId())), reason);
  }

  @Test
  void aStripedFileIsScrubbedForItsOwnerAlone() throws IOException {
    lab.stripe("/striped", "RS-3-2-1024k");
    lab.admin().createFile(new Path("/striped/file")).blockSize(Lab.CELL_BYTES).build().close();
    lab.admin().setOwner(new Path("/striped/file"), "alice", null);
    assertEquals(Progress.SKIPPED, ask("alice", Action.SCRUB, "/striped/file").progress());
    assertEquals(Progress.FAILED, ask("bob", Action.SCRUB, "/striped/file").progress());
  }

  @Test
  void onlyTheSuperuserMayPauseOrResume() throws IOException {
    Line line = lab.client().as("alice").line();
    for (SwitchRequest.Wish wish : EnumSet.complementOf(EnumSet.of(SwitchRequest.Wish.LOOK))) {
      assertEquals(
          Channel.REFUSED,
          assertThrows(Refusal.class, () -> line.ask(new SwitchRequest(wish, 1))).code());
    }
    assertFalse(line.ask(SwitchRequest.LOOK).isPaused());
  }
}
