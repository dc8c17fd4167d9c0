package org.doubler.fuzz;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.util.StringUtils;
import org.doubler.Damage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The targets of {@code make fuzz}, on seeded damage and in a few seconds. */
class TargetsTest {
  static Set<String> names() {
    return Fuzzer.TARGETS.keySet();
  }

  @ParameterizedTest
  @MethodSource("names")
  void damageIsRefusedOrHarmless(String name) throws IOException {
    tryDamage(Fuzzer.TARGETS.get(name).get());
  }

  private static void tryDamage(Target target) throws IOException {
    List<byte[]> seeds = target.seeds();
    seeds.forEach(seed -> assertTrue(run(target, seed), StringUtils.byteToHexString(seed)));
    Damage damage = new Damage(7);
    int accepted = 0;
    for (int round = 0; round < target.quickRounds(); round++) {
      accepted += run(target, damage.to(seeds.get(round % seeds.size()))) ? 1 : 0;
    }
    // Else the damage would not reach the checks, or would not get past them.
    assertTrue(0 < accepted && accepted < target.quickRounds(), accepted + " were accepted");
  }

  private static boolean run(Target target, byte[] input) {
    try {
      return target.run(input);
    } catch (RuntimeException | Error finding) {
      throw new AssertionError(finding + ", for " + StringUtils.byteToHexString(input), finding);
    }
  }

  private static String findingIn(Consumer<byte[]> parser) {
    Target careless =
        new Target() {
          @Override
          public List<byte[]> seeds() {
            return Collections.singletonList(new byte[] {0, 1});
          }

          @Override
          protected void check(byte[] input) {
            parser.accept(input);
          }
        };
    return assertThrows(AssertionError.class, () -> tryDamage(careless)).getMessage();
  }

  @Test
  void aParserThatTrustsAnIndexOrALengthIsFound() {
    String index = findingIn(input -> input[input[0]]++);
    assertTrue(index.contains("IndexOutOfBounds"), index);
    String length = findingIn(input -> Inputs.withCrc(new byte[(input[0] & 0xFF) << 16]));
    assertTrue(length.contains("of heap"), length);
  }
}
