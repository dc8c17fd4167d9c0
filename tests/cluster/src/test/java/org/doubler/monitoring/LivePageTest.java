package org.doubler.monitoring;

import static java.util.Collections.emptyList;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.doubler.availability.BothLayouts;
import org.doubler.lab.Content;
import org.doubler.lab.Fault;
import org.doubler.lab.Lab;
import org.doubler.lab.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The page of a real NameNode, left open through the loss of a node. */
@EnabledIfSystemProperty(named = Browser.DRIVER_PROPERTY, matches = ".+")
class LivePageTest {
  private static final String STRIPED = "/logs/<img src=x onerror=alert(1)>";

  @Test
  void itFollowsARecovery(@TempDir Path folder) throws IOException {
    List<String> table = new ArrayList<>();
    for (int node = 0; node < 9; node++) {
      int rack = node / 3 + 1;
      table.add(
          "127.0." + rack + "." + (node % 3 + 1) + (rack == 3 ? " /<b>rack3" : " /rack" + rack));
    }
    try (Browser browser = new Browser();
        Lab lab =
            BothLayouts.lab()
                .set("dfs.doubler.timeout", "10m")
                .set("dfs.namenode.reconstruction.pending.timeout-sec", 600)
                .set("net.topology.table.file.name", Files.write(folder.resolve("racks"), table))
                .start()) {
      lab.admin().disableErasureCodingPolicy("RS-6-3-1024k");
      Content striped = BothLayouts.writeStriped(lab, STRIPED);
      Content encoded = BothLayouts.writeEncoded(lab, "/cold/archive.tar", 4);
      browser.open(
          new Web(lab, lab.nameNode()).root
              + "/doubler?user.name="
              + System.getProperty("user.name"),
          1100);
      browser.awaitText("None lacks a block");
      browser.awaitText("/<b>rack3");

      Node victim = BothLayouts.holderOfBoth(lab, striped, encoded);
      Fault stall = lab.network().stall((a, b) -> a.rack() != b.rack(), 0);
      lab.lose(victim);
      browser.awaitText(STRIPED);
      browser.awaitText(encoded.path());
      browser.awaitText("across racks \u00b7");
      browser.screenshot("live-recovering");
      assertEquals(0, browser.count("main img, #racks b b"));

      stall.release();
      browser.awaitText("None is under way. The last took");
      browser.click("#show-total");
      assertTrue(browser.count("#ring .flow") >= 2);
      assertEquals(1, browser.count("#racks .node.bad"));
      assertEquals(emptyList(), browser.complaints());
      browser.screenshot("live-recovered");
    }
  }
}
