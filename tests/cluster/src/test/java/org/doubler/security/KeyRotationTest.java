package org.doubler.security;

import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.doubler.acceptance.Recovery;
import org.doubler.lab.Fault;
import org.doubler.lab.Kdc;
import org.doubler.lab.Lab;
import org.doubler.lab.LabBuilder;
import org.doubler.lab.Traffic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Under each protection of the data port, keys expire beneath open streams and running repairs. */
@Tag("slow")
class KeyRotationTest {
  /** More than any handshake and request, and less than any block. */
  private static final int FIRST_BYTES = 16 << 10;

  enum Protection {
    AUTHENTICATION("authentication", false),
    INTEGRITY("integrity", false),
    /** With SASL's own cipher. {@link KerberosTest} has AES. */
    PRIVACY("privacy", false),
    ENCRYPTED_TRANSFER("", true);

    private final String level;
    private final boolean encrypted;

    Protection(String level, boolean encrypted) {
      this.level = level;
      this.encrypted = encrypted;
    }

    LabBuilder on(LabBuilder lab) {
      return lab.set("dfs.data.transfer.protection", level)
          .set("dfs.encrypt.data.transfer", encrypted)
          .set("dfs.encrypt.data.transfer.cipher.suites", encrypted ? "AES/CTR/NoPadding" : "");
    }
  }

  @ParameterizedTest
  @EnumSource
  void bothLayoutsOutliveTheirKeys(Protection protection, @TempDir java.nio.file.Path folder)
      throws Exception {
    try (Kdc kdc = new Kdc(Duration.ofDays(1), "hdfs", "alice");
        Lab lab =
            BlockKeys.reachableIn(protection.on(kdc.secure(Alice.lab(folder), "hdfs", "hdfs")))
                .start()) {
      Alice alice = new Alice(lab, kdc, folder);
      BlockKeys.retire();
      alice.encode();
      alice.chooseVictim();
      alice.scrub();
      // A kept connection is refused at its next request, and a new one in its handshake.
      Alice.Reader keeping = alice.new Reader(lab.client());
      Alice.Reader dialling =
          alice.new Reader(lab.client().set("dfs.client.socketcache.expiryMsec", 50));
      Recovery recovery = alice.killVictim();
      dialling.readLostBlocks();
      keeping.readLostBlocks();

      BlockKeys.retire();
      keeping.readLostBlocks();
      dialling.readLostBlocks();

      FutureTask<Void> rotation = retireKeysAmidNextTransfer(lab);
      alice.repairRaided();
      rotation.get();
      rotation = retireKeysAmidNextTransfer(lab);
      alice.repairStriped(recovery, "hdfs");
      rotation.get();
    }
  }

  private static FutureTask<Void> retireKeysAmidNextTransfer(Lab lab) {
    Traffic before = lab.network().traffic();
    Fault stall =
        lab.network()
            .stall(
                (from, to) ->
                    lab.network()
                            .traffic()
                            .since(before)
                            .bytes((a, b) -> a.equals(from) && b.equals(to))
                        > FIRST_BYTES,
                0);
    FutureTask<Void> rotation =
        new FutureTask<>(
            () -> {
              try {
                stall.awaitStrike();
                BlockKeys.retire();
                return null;
              } finally {
                stall.release();
              }
            });
    new Thread(rotation).start();
    return rotation;
  }
}
