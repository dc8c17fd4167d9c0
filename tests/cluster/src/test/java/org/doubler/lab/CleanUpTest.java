package org.doubler.lab;

import static java.util.Collections.singleton;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SIGKILL runs no shutdown hook, so it is the hardest end to clean up after. */
class CleanUpTest {
  @Test
  void aKilledOwnerLeavesNoDaemonAndNoFile(@TempDir Path home) throws IOException {
    Path note = home.resolve("note");
    JavaCommand java = new JavaCommand(Checkout.hadoopClasspath(), home, Install.ABSENT);
    ChildProcess owner =
        new ChildProcess(java.running(Owner.class, note.toString()), home.resolve("owner.log"));
    List<String> facts;
    try {
      Await.until("the owner's lab", () -> Files.exists(note) || !owner.isAlive());
      assertTrue(owner.isAlive(), new Log(home.resolve("owner.log")).toString());
      facts = Files.readAllLines(note);
      assertTrue(Files.exists(Paths.get(facts.get(0))));
      assertTrue(isListening(facts.get(1)));
    } finally {
      owner.kill();
    }
    Await.until("the NameNode to go", () -> !isListening(facts.get(1)));
    Await.until("the folder to go", () -> !Files.exists(Paths.get(facts.get(0))));
  }

  private static boolean isListening(String port) throws IOException {
    try (Socket socket = new Socket(LabSettings.NAME_NODE.address(), Integer.parseInt(port))) {
      return socket.isConnected();
    } catch (ConnectException refused) {
      return false;
    }
  }

  /** Starts a lab, notes its folder and its NameNode's port, and never closes it. */
  static final class Owner {
    private Owner() {}

    public static void main(String[] arguments) throws IOException {
      Lab lab = Lab.racks(0, 0).install(Install.ABSENT).separateProcesses().start();
      String facts = lab.folder() + "\n" + lab.admin().getUri().getPort();
      Path draft = Files.write(Paths.get(arguments[0] + ".draft"), singleton(facts));
      Files.move(draft, Paths.get(arguments[0]));
      Await.pause(Long.MAX_VALUE);
    }
  }
}
