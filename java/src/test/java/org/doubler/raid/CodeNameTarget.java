package org.doubler.raid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.doubler.engine.Code;
import org.doubler.fuzz.Target;

/** A code's name, which must mean the same to the NameNode's parser and to the engine's. */
public final class CodeNameTarget extends Target {
  @Override
  public List<byte[]> seeds() {
    return Stream.of("RS(9,6,3)", "\uFEFF drc ( 8, 6 ,4 )\n", "XOR(3,2,3)", "Msr(6,3,\u00A03)")
        .map(name -> name.getBytes(UTF_8))
        .collect(toList());
  }

  /** The engine looks through every code for those to suggest. */
  @Override
  public int quickRounds() {
    return 400;
  }

  /** A code's matrix is far larger than its name. */
  @Override
  protected long allowanceBytes(int inputBytes) {
    return 64 << 20;
  }

  @Override
  protected void check(byte[] input) throws IOException {
    String text = new String(input, UTF_8);
    Optional<CodeName> parsed = parsed(text);
    Optional<Code> code = named(text);
    // Only the engine knows which codes exist, so it is asked what the parser would send it.
    assertEquals(
        code.map(Code::name), parsed.flatMap(name -> named(name.toString())).map(Code::name), text);
    Code engines = code.orElseThrow(IOException::new);
    assertEquals(engines.name(), parsed.get().toString());
    assertEquals(engines.k(), parsed.get().k());
    assertEquals(engines.rackOf(engines.n() - 1), parsed.get().rackOf(parsed.get().n() - 1));
  }

  private static Optional<CodeName> parsed(String text) {
    try {
      return Optional.of(CodeName.parse(text));
    } catch (IllegalArgumentException refused) {
      return Optional.empty();
    }
  }

  private static Optional<Code> named(String text) {
    try {
      return Optional.of(Code.named(text));
    } catch (IllegalArgumentException refused) {
      return Optional.empty();
    }
  }
}
