package org.doubler.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's codes and the general DRCs: lose a block and repair it, lose a rack and decode. */
class EveryCodeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "6,4,3", "8,6,4", "9,6,3", "6,3,3", "9,5,3", "12,8,4", "20,14,4", "15,10,5", "18,12,6",
        "14,10,7"
      })
  void drcMeetsTheBound(String parameters) throws Exception {
    Shape code = new Shape(parameters);
    double bound = (code.r - 1.0) / (code.r - Math.floorDiv(code.k * code.r, code.n));
    assertEquals(bound, crossRackBlocks("DRC", code, "auto"), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"6,4,6", "6,4,3", "8,6,8", "8,6,4", "6,3,6", "6,3,3", "8,4,8", "8,4,4"})
  void msrTakesAShareFromEachRemoteNode(String parameters) throws Exception {
    Shape code = new Shape(parameters);
    double expected = (double) (code.n - code.inRack) / (code.n - code.k);
    assertEquals(expected, crossRackBlocks("MSR", code, "auto"), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "6,4,6", "6,4,3", "8,6,8", "8,6,4", "6,3,6", "6,3,3", "8,4,8", "8,4,4", "9,6,9", "9,6,3",
        "9,5,9", "9,5,3"
      })
  void directRsFetchesWhatItsRackLacks(String parameters) throws Exception {
    Shape code = new Shape(parameters);
    assertEquals(code.k - (code.inRack - 1), crossRackBlocks("RS", code, "direct"), 1e-12);
  }

  private double crossRackBlocks(String family, Shape code, String method) throws Exception {
    String name = family + "(" + code.n + "," + code.k + "," + code.r + ")";
    int lost = new Random(name.hashCode()).nextInt(code.n);
    Shell shell = new Shell(folder);
    shell.writeRandom("file", 200_003);
    JsonNode repair =
        shell.json(
            String.join(
                "\n",
                "doubler encode '" + name + "' file stripe --strip 4K > /dev/null",
                "block=stripe/rack" + lost / code.inRack + "/block" + lost,
                "mv $block kept",
                "doubler repair stripe --json --repair " + method,
                "cmp kept $block",
                "rm -r stripe/rack0",
                "doubler decode stripe again > /dev/null",
                "cmp file again"));
    return repair.get("cross_rack_bytes").asDouble() / repair.get("block_bytes").asLong();
  }

  private static final class Shape {
    final int n;
    final int k;
    final int r;
    final int inRack;

    Shape(String parameters) {
      String[] numbers = parameters.split(",", -1);
      n = Integer.parseInt(numbers[0]);
      k = Integer.parseInt(numbers[1]);
      r = Integer.parseInt(numbers[2]);
      inRack = n / r;
    }
  }
}
