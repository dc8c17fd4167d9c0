package org.doubler.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.Rectangle;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.doubler.engine.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class PlanCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DRC(9,6,3) --lost 8 | 2",
        "DRC(9,5,3) --lost 4 | 1",
        "DRC(12,8,4) | 1.5",
        "DRC(12,8,4) --repair sums | 2",
        "DRC(12,8,4) --repair direct | 6",
        "MSR(6,4,6) --lost 5 | 2.5",
        "RS(9,6,3) --lost 0-2 | 6",
        "RS(9,6,9) --lost 0,4 | 7",
      })
  void whatTheNodesDoAddsUpToTheTotals(String arguments, double expected) throws IOException {
    JsonNode plan = Run.line("plan --json " + arguments).json();
    Code code = Code.named(plan.get("code").asText());
    double crossing = 0;
    double read = 0;
    for (JsonNode run : plan.get("runs")) {
      for (JsonNode node : run.get("nodes")) {
        crossing += node.get("crosses_racks").asBoolean() ? node.get("sends_blocks").asDouble() : 0;
        read += node.get("reads_blocks").asDouble();
      }
      for (JsonNode block : run.get("rebuilds")) {
        boolean isSentOn = code.rackOf(block.asInt()) != run.get("target_rack").asInt();
        crossing += isSentOn ? run.get("share").asDouble() : 0;
      }
    }
    assertEquals(expected, plan.get("cross_rack_blocks").asDouble());
    assertEquals(expected, crossing, 1e-9);
    assertEquals(plan.get("disk_blocks").asDouble(), read, 1e-9);
  }

  @Test
  void theTextSaysWhoSendsWhatToWhom() {
    String text = Run.line("plan DRC(9,6,3)").text().replaceAll(" +", " ");
    assertEquals(4, text.split("helper 1 block NodeEncode 1/3 block node ", -1).length - 1, text);
    assertEquals(2, text.split("RelayerEncode 1 block target across racks", -1).length - 1, text);
  }

  @Test
  void tooManyLossesHaveNoPlan() {
    Run.line("plan DRC(9,6,3) --lost 0-3").assertFails(Exit.DATA_LOST, "6 are needed");
    Run.line("plan DRC(9,6,3) --lost 0-8").assertFails(Exit.DATA_LOST, "6 are needed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RS(4,1,2)",
        "DRC(9,5,3)",
        "DRC(9,6,3) --lost 0,1,5",
        "MSR(8,6,4)",
        "DRC(20,14,4)",
        "RS(60,40,6) --lost 0,59"
      })
  void boxesOfThePictureLieOnThePageAndOnlyEverNest(String arguments) throws Exception {
    Path file = folder.resolve("plan.svg");
    Run.line("plan " + arguments + " --svg " + file).text();
    NodeList shapes = parse(new InputSource(file.toUri().toString())).getElementsByTagName("rect");
    List<Rectangle> earlier = new ArrayList<>();
    for (int i = 0; i < shapes.getLength(); i++) {
      Rectangle box = bounds((Element) shapes.item(i));
      assertTrue(earlier.isEmpty() || earlier.get(0).contains(box), box + " is off the page");
      for (Rectangle other : earlier) {
        assertFalse(other.equals(box) || (other.intersects(box) && !other.contains(box)), "" + box);
      }
      earlier.add(box);
    }
    assertTrue(earlier.size() >= 4);
  }

  @Test
  void textInAPictureStaysText() throws Exception {
    String text = "</text><script>&'\"";
    Svg svg = new Svg();
    svg.label(0, 0, Svg.Anchor.START, Svg.INK, text);
    Document picture = parse(new InputSource(new StringReader(svg.document(1, 1, text))));
    assertEquals(text, picture.getElementsByTagName("text").item(0).getTextContent());
    assertEquals(text, picture.getElementsByTagName("title").item(0).getTextContent());
  }

  @Test
  void aPictureOverwritesOnlyWhenAsked() throws IOException {
    Path file = Files.createFile(folder.resolve("plan.svg"));
    Run.of("plan", "RS(9,6,3)", "--svg", file).assertFails(Exit.FAILED, "--force");
    assertEquals(0, Files.size(file));
    Run.of("plan", "RS(9,6,3)", "--svg", file, "--force").text();
    assertTrue(Files.size(file) > 0);
  }

  private static Document parse(InputSource source) throws Exception {
    return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(source);
  }

  private static Rectangle bounds(Element box) {
    int[] sides =
        Stream.of("x", "y", "width", "height")
            .mapToInt(name -> box.hasAttribute(name) ? Integer.parseInt(box.getAttribute(name)) : 0)
            .toArray();
    return new Rectangle(sides[0], sides[1], sides[2], sides[3]);
  }
}
