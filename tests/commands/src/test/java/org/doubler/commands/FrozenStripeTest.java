package org.doubler.commands;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrozenStripeTest {
  @ParameterizedTest
  @ValueSource(strings = {"drc", "msr"})
  void whatTheFirstReleaseWroteStillDecodesAndRepairs(String sample, @TempDir Path folder)
      throws Exception {
    String script =
        String.join(
            "\n",
            "samples=$CHECKOUT/tests/commands/samples/version1",
            "cp -r \"$samples/" + sample + "\" stripe",
            "rm -r stripe/rack0",
            "doubler decode stripe file",
            "cmp file \"$samples/original\"",
            "doubler repair stripe",
            "diff -r stripe \"$samples/" + sample + "\"");
    String output = new Shell(folder).run(script);
    assertTrue(output.contains("Rebuilt and checked blocks 0, 1"), output);
  }
}
