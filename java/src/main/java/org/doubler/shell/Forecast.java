package org.doubler.shell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.doubler.control.FilesRequest.Action;
import org.doubler.control.Prospect;
import org.doubler.raid.Packing;
import org.doubler.raid.Piece;
import org.doubler.shell.Finding.Result;

/**
 * A dry run: works out the disk use of the files that {@code raid} or {@code unraid} would change.
 */
final class Forecast implements Listener {
  private static final String NO_MATES =
      "it is too small to pay for a stripe alone, and has too few mates";

  private final Action action;
  private final Listener listener;
  private final Map<String, List<Finding>> sharersByPolicy = new HashMap<>();
  private int pieces;

  Forecast(Action action, Listener listener) {
    this.action = action;
    this.listener = listener;
  }

  @Override
  public void found(Finding file) throws IOException {
    if (file.result() != Result.DONE) {
      listener.found(file);
    } else if (action == Action.UNRAID) {
      listener.found(file.foretelling(Result.DONE, "", file.replicatedBytes()));
    } else if (file.prospect().isPresent()) {
      Prospect prospect = file.prospect().get();
      sharersByPolicy.computeIfAbsent(prospect.policy(), policy -> new ArrayList<>()).add(file);
      pieces += Math.max(1, prospect.leftovers().size());
      if (pieces >= Errand.MAX_UNFINISHED) {
        flush();
      }
    } else {
      skip(file, file.reason().isEmpty() ? "encoding it would save nothing" : file.reason());
    }
  }

  private void skip(Finding file, String reason) throws IOException {
    listener.found(file.foretelling(Result.SKIPPED, reason, file.storedBytes()));
  }

  /** Packs the leftovers that have gathered, as the RaidNode would, and tells of their files. */
  void flush() throws IOException {
    for (List<Finding> sharers : sharersByPolicy.values()) {
      Map<Piece, Long> shares = parityShares(sharers);
      for (Finding file : sharers) {
        Prospect prospect = file.prospect().get();
        if (shares.keySet().containsAll(prospect.leftovers())) {
          long shared = prospect.leftovers().stream().mapToLong(shares::get).sum();
          long parity = file.stripeBytes() + prospect.ownParityBytes() + shared;
          listener.found(file.foretelling(Result.DONE, "", file.length() + parity));
        } else {
          skip(file, NO_MATES);
        }
      }
    }
    sharersByPolicy.clear();
    pieces = 0;
  }

  /** Each placed piece's part of its stripe's parity, by length. */
  private static Map<Piece, Long> parityShares(List<Finding> sharers) {
    List<Piece> leftovers = new ArrayList<>();
    sharers.forEach(file -> leftovers.addAll(file.prospect().get().leftovers()));
    Prospect any = sharers.get(0).prospect().get();
    Map<Piece, Long> shares = new HashMap<>();
    for (List<Piece> stripe : Packing.of(any.shape(), leftovers).stripes()) {
      long longest = stripe.stream().mapToLong(Piece::length).max().getAsLong();
      long parityLeft = any.shape().parityBytes(longest);
      long lengthLeft = stripe.stream().mapToLong(Piece::length).sum();
      for (Piece piece : stripe) {
        long share = Math.round((double) parityLeft * piece.length() / lengthLeft);
        shares.put(piece, share);
        parityLeft -= share;
        lengthLeft -= piece.length();
      }
    }
    return shares;
  }

  @Override
  public void advanced(Standing standing) {
    listener.advanced(standing);
  }

  @Override
  public void awaitingNameNode(String reason) {
    listener.awaitingNameNode(reason);
  }
}
