package org.doubler.security;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Counters;
import org.doubler.lab.Kdc;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both layouts under Kerberos and SASL's privacy, in an encryption zone. */
class KerberosTest {
  @Test
  void filesAreEncodedReadDegradedAndRepaired(@TempDir java.nio.file.Path folder) throws Exception {
    try (Kdc kdc = new Kdc(Duration.ofDays(1), "hdfs", "alice");
        Lab lab =
            kdc.secure(Alice.lab(folder), "hdfs", "hdfs")
                .set("dfs.encrypt.data.transfer", false)
                .set("dfs.data.transfer.protection", "privacy")
                .start()) {
      Alice alice = new Alice(lab, kdc, folder);
      alice.encode();
      alice.chooseVictim();
      Alice.Reader reader = alice.new Reader(lab.client());
      Recovery recovery = alice.killVictim();
      reader.readLostBlocks();
      Counters before = lab.agentCounters();
      alice.repairStriped(recovery, "hdfs");
      assertEquals(1, lab.agentCounters().since(before).total("RaidBlocksRebuilt"));
    }
  }
}
