package org.doubler.raid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Odd names, on which the NameNode's parser and the engine's must agree. */
class CodeNameTest {
  private final CodeNameTarget both = new CodeNameTarget();

  @ParameterizedTest
  @ValueSource(
      strings = {"RS(+9,6,3)", "RS(0009,6,3)", "RS(9,\u20036,3)\u0085", "\uFEFFrs(9,6,3) "})
  void bothAccept(String name) {
    assertDoesNotThrow(() -> both.check(name.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"R\u017F(9,6,3)", "RS(9,\uFEFF6,3)", "RS(9,+ 6,3)", "RS(9,6,0)"})
  void bothRefuse(String name) {
    assertThrows(IOException.class, () -> both.check(name.getBytes(UTF_8)));
  }
}
