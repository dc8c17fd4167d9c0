package org.doubler.security;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import org.apache.hadoop.crypto.key.KeyProvider;
import org.apache.hadoop.crypto.key.KeyProviderFactory;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.protocol.DatanodeInfo;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.ReencryptAction;
import org.apache.hadoop.hdfs.protocol.LocatedBlock;
import org.doubler.acceptance.Encryption;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Await;
import org.doubler.lab.Counters;
import org.doubler.lab.Kdc;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Daemons in their own processes, with short tickets. The NameNode and the DataNodes are different
 * users, and each protocol admits only those who need it.
 */
@Tag("slow")
class ServiceAuthorizationTest {
  private static final String ACL = "security.refresh.generic.protocol.acl";

  @Test
  void theRaidLayoutNeedsOneAclAndOutlivesTicketsAndZoneKeys(@TempDir java.nio.file.Path folder)
      throws Exception {
    try (Kdc kdc = new Kdc(Duration.ofSeconds(20), "nn", "dn", "alice", "bob");
        Lab lab =
            kdc.secure(Alice.lab(folder), "nn", "dn")
                .separateProcesses()
                .set("hadoop.rpc.protection", "privacy")
                .set("hadoop.security.authorization", true)
                .set("security.service.authorization.default.acl", "nn")
                .set("security.client.protocol.acl", "nn,alice,bob")
                .set("security.datanode.protocol.acl", "dn")
                .start()) {
      Instant firstTicketsEnd = kdc.endOfNewTicket("dn");
      Alice alice = new Alice(lab, kdc, folder);
      withoutTheAclOnlyStripedRepairWorks(lab, kdc, alice);

      rollZoneKey(lab);
      lab.nameNode().set(ACL, "dn,alice,bob");
      Await.until(
          "the DataNodes' first tickets to end", () -> Instant.now().isAfter(firstTicketsEnd));
      lab.restartNameNode();

      alice.encode();
      reencrypt(lab, new Path(alice.raided.path()));
      assertSays("encoded", alice.runAs(kdc.logIn("bob"), 0, "fsck"));
      assertSays("only its owner", alice.runAs(kdc.logIn("bob"), 1, "unraid"));
      assertSays("needs a Kerberos ticket", alice.runAs(alice.job(), 1, "fsck"));

      alice.chooseVictim();
      alice.scrub();
      Alice.Reader reader = alice.new Reader(lab.client());
      Recovery recovery = alice.killVictim();
      reader.readLostBlocks();
      alice.repairRaided();
      alice.repairStriped(recovery, "dn");
      alice.run("verify");
      alice.run("unraid");
      lab.raid().awaitReplicated(alice.raided.path());
      alice.raided.verify(lab.admin());
    }
  }

  private static void withoutTheAclOnlyStripedRepairWorks(Lab lab, Kdc kdc, Alice alice)
      throws IOException {
    for (Node node : lab.nodes()) {
      Await.until(
          node + " to name the ACL",
          () -> node.log().setUpWarnings().stream().anyMatch(line -> line.contains(ACL)));
    }
    assertSays(ACL, alice.runAs(kdc.logIn("alice"), 1, "raid"));

    Node holder = alice.writeStriped();
    Counters before = lab.agentCounters();
    org.doubler.lab.Replica first = lab.groups(alice.striped.path()).get(0).replica(0);
    DatanodeInfo[] where =
        Arrays.stream(lab.admin().getDataNodeStats())
            .filter(info -> info.getIpAddr().equals(holder.host().address()))
            .toArray(DatanodeInfo[]::new);
    lab.admin()
        .getClient()
        .reportBadBlocks(new LocatedBlock[] {new LocatedBlock(first.block(), where)});
    Await.until(
        "a layered repair", () -> lab.agentCounters().since(before).total("LayeredRepairs") > 0);
    lab.admin().delete(new Path(alice.striped.path()), false);
  }

  /** The NameNode reads this kind of key store only as it starts. */
  private static void rollZoneKey(Lab lab) throws Exception {
    KeyProvider keys = KeyProviderFactory.getProviders(lab.client().configuration()).get(0);
    keys.rollNewVersion(Encryption.KEY);
    keys.flush();
  }

  private static void reencrypt(Lab lab, Path file) throws IOException {
    Await.Probe<String> version =
        () -> lab.admin().getFileEncryptionInfo(file).getEzKeyVersionName();
    assertEquals(Encryption.KEY + "@0", version.ask());
    lab.admin().reencryptEncryptionZone(new Path(Alice.HOME), ReencryptAction.START);
    Await.until("the zone's new key", () -> version.ask().equals(Encryption.KEY + "@1"));
  }

  private static void assertSays(String expected, String printed) {
    assertTrue(printed.contains(expected), printed);
  }
}
