package org.doubler.monitoring;

import static java.util.Collections.singleton;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.monitoring.Operator.texts;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.time.Duration;
import org.doubler.lab.Kdc;
import org.doubler.lab.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Behind SASL, a port answers only a caller with a block token. */
@Tag("slow")
class KerberosDoctorTest {
  private static final String PROTECTION = "dfs.data.transfer.protection";

  @Test
  void portsAreCalledWithAnyFilesToken() throws IOException {
    try (Kdc kdc = new Kdc(Duration.ofHours(1), "hdfs");
        Lab lab = kdc.secure(Lab.racks(2, 1), "hdfs", "hdfs").set(PROTECTION, "privacy").start()) {
      lab.admin().disableErasureCodingPolicy("RS-6-3-1024k");
      Operator operator = new Operator(lab.client());
      JsonObject report = operator.awaitFindings("advice ports");
      assertEquals(singleton("not_tried"), texts(report, "nodes", "port"));

      lab.raid().write(lab.client().set("dfs.replication", 2), "/some/deep/file", 1000);
      assertEquals(singleton("answers"), texts(operator.awaitFindings(), "nodes", "port"));

      Operator mismatched = new Operator(lab.client().set(PROTECTION, "integrity"));
      assertSays(mismatched.shell.run(4, "doctor"), PROTECTION);
    }
  }
}
