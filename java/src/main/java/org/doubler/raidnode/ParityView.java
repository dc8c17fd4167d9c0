package org.doubler.raidnode;

import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.hdfs.protocol.Block;
import org.apache.hadoop.hdfs.server.namenode.INodeFile;
import org.apache.hadoop.hdfs.server.namenode.XAttrFeature;
import org.doubler.model.Fields;
import org.doubler.raid.Blocks;
import org.doubler.raid.Home;
import org.doubler.raid.Prefix;
import org.doubler.raid.StripeRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One parity file at one moment. */
final class ParityView {
  private static final Logger LOG = LoggerFactory.getLogger(ParityView.class);

  private final long id;
  private final String path;
  private final Block firstBlock;
  private final XAttrFeature xattrs;

  /** The lock must be held. {@link #stripe} needs none. */
  ParityView(INodeFile file) {
    id = file.getId();
    path = file.getFullPathName();
    firstBlock = file.numBlocks() == 0 ? null : new Block(file.getBlocks()[0]);
    xattrs = file.getXAttrFeature();
  }

  /** The stripe that it records. One that cannot be read is left alone, with its links. */
  Optional<StripeEntry> stripe() {
    try {
      StripeRecord record = recordIn(xattrs);
      // A copy from another cluster would name blocks that are not the same ones here.
      Fields.require(
          firstBlock != null && Blocks.same(firstBlock, record.parity().get(0).block()),
          "its record is another file's");
      StripeEntry stripe = new StripeEntry(id, xattrs);
      Namespace.xattr(xattrs, Home.PREFIXES_XATTR)
          .ifPresent(bytes -> stripe.prefixes = readPrefixes(record, bytes));
      return Optional.of(stripe);
    } catch (IOException e) {
      LOG.warn("Ignoring the parity file {}, since {}", path, e.getMessage());
      return Optional.empty();
    }
  }

  static StripeRecord recordIn(XAttrFeature xattrs) throws IOException {
    return StripeRecord.fromBytes(
        Namespace.xattr(xattrs, Home.RECORD_XATTR)
            .orElseThrow(() -> new IOException("it has no record")));
  }

  private List<Prefix> readPrefixes(StripeRecord record, byte[] bytes) {
    try {
      return Prefix.fromBytes(bytes).stream()
          .filter(
              prefix ->
                  record
                      .member(prefix.index())
                      .filter(m -> m.length() >= prefix.block().getNumBytes())
                      .isPresent())
          .collect(toList());
    } catch (IOException e) {
      LOG.warn("Ignoring the prefixes of {}, since {}", path, e.getMessage());
      return Collections.emptyList();
    }
  }
}
