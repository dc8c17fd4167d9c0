package org.doubler.monitoring;

import static java.util.Collections.singleton;
import static org.doubler.availability.BothLayouts.assertSays;
import static org.doubler.monitoring.Operator.saidOf;
import static org.doubler.monitoring.Operator.text;
import static org.doubler.monitoring.Operator.texts;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.io.IOException;
import org.doubler.lab.Await;
import org.doubler.lab.Daemon;
import org.doubler.lab.Lab;
import org.doubler.lab.Nameservice;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class StandbyTest {
  @Test
  void statusFollowsAFailoverAndDoctorChecksBothNameNodes() throws IOException {
    try (Lab lab = Lab.racks(2, 1).set("dfs.heartbeat.interval", "250ms").nameservices(2).start()) {
      lab.admin().disableErasureCodingPolicy("RS-6-3-1024k");
      Nameservice service = lab.nameservices().get(0);
      Operator operator = new Operator(lab.client());
      for (int term = 0; term < 2; term++) {
        Web page = new Web(lab, service.active());
        Await.until("the active's page", () -> text(page.status(""), "role").equals("active"));
        String active = text(page.status(""), "namenode");
        operator.awaitStatus(
            "both agents at " + active,
            seen ->
                text(seen, "namenode").equals(active)
                    && texts(seen, "nodes", "agent").equals(singleton("working")));
        Web standby = new Web(lab, service.standby());
        Await.until("the standby's page", () -> text(standby.status(""), "role").equals("standby"));
        assertEquals(2, texts(standby.status(""), "nodes", "rack").size());
        operator.awaitFindings();
        service.failOver();
      }

      Daemon standby = service.standby();
      service.kill(standby);
      assertSays(saidOf(operator.awaitFindings("advice namenode"), "namenode"), "does not answer");
      standby.set("dfs.doubler.striped.grouping", true);
      service.restart(standby);
      JsonObject report = operator.awaitFindings("problem keys");
      assertSays(saidOf(report, "keys"), "The NameNodes differ");
    }
  }
}
