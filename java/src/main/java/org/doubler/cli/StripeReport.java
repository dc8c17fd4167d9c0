package org.doubler.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.doubler.engine.Code;
import org.doubler.engine.Method;
import org.doubler.engine.Recovery;
import org.doubler.engine.UnrecoverableException;
import org.doubler.folders.Encoding;
import org.doubler.folders.Inspection;
import org.doubler.folders.Traffic;

/** The output of {@code encode}, {@code repair} and {@code decode}. */
final class StripeReport {
  private final Inspection stripe;
  private final Json json;
  private final List<String> lines = new ArrayList<>();

  StripeReport(String folder, Inspection stripe) {
    this.stripe = stripe;
    Code code = stripe.encoding().code();
    lines.add(summary(folder, stripe.encoding()));
    List<Json> lost = new ArrayList<>();
    stripe
        .losses()
        .forEach(
            (block, loss) -> {
              lines.add("Block " + block + " in rack " + code.rackOf(block) + " is " + loss + ".");
              lost.add(
                  new Json()
                      .with("block", block)
                      .with("rack", code.rackOf(block))
                      .with("cause", loss));
            });
    if (lost.isEmpty()) {
      lines.add("Every block is sound.");
    }
    json = json(folder, stripe.encoding()).with("lost", lost);
  }

  static String summary(String folder, Encoding encoding) {
    Code code = encoding.code();
    return (Terminal.printable(folder)
            + " holds "
            + Figures.bytes(encoding.fileBytes())
            + " as "
            + code)
        + (": " + code.n() + " blocks of " + Figures.bytes(encoding.blockBytes()))
        + (" in " + code.racks() + " racks.");
  }

  static Json json(String folder, Encoding encoding) {
    return new Json()
        .with("folder", folder)
        .with("code", encoding.code())
        .with("file_bytes", encoding.fileBytes())
        .with("block_bytes", encoding.blockBytes())
        .with("strip_bytes", encoding.stripBytes());
  }

  void addRebuild(Set<Integer> rebuilt, Traffic traffic) throws UnrecoverableException {
    long blockBytes = stripe.encoding().blockBytes();
    Recovery direct =
        Recovery.of(stripe.encoding().code(), stripe.losses().keySet(), rebuilt, Method.DIRECT);
    long directBytes = Math.round(direct.crossRackBlocks()) * blockBytes;
    double blocks = blockBytes == 0 ? 0 : (double) traffic.crossRackBytes() / blockBytes;
    json.with("rebuilt", rebuilt)
        .with("cross_rack_bytes", traffic.crossRackBytes())
        .with("cross_rack_blocks", blocks)
        .with("in_rack_bytes", traffic.inRackBytes())
        .with("disk_bytes", traffic.diskBytes())
        .with("direct_cross_rack_bytes", directBytes);
    if (!rebuilt.isEmpty()) {
      lines.add("Rebuilt and checked " + Figures.named("block", rebuilt) + ".");
      lines.add(
          (Figures.bytes(traffic.crossRackBytes())
                  + " crossed racks ("
                  + Figures.counted(blocks, "block"))
              + ("); a direct repair sends " + Figures.bytes(directBytes) + "."));
      lines.add(
          (Figures.bytes(traffic.inRackBytes()) + " moved within racks, and ")
              + (Figures.bytes(traffic.diskBytes()) + " was read from disk."));
    }
  }

  void add(String key, Object value) {
    json.with(key, value);
  }

  void addLine(String line) {
    lines.add(line);
  }

  Json json() {
    return json;
  }

  String text() {
    return lines.stream().map(Terminal::printable).collect(joining("\n"));
  }
}
