package org.doubler.demo;

/** What it took to get some lost bytes back. */
final class Cost {
  /** Blocks or reads. */
  final int pieces;

  final long lostBytes;
  final long crossRackBytes;
  final long boundBytes;

  Cost(int pieces, long lostBytes, long crossRackBytes, long boundBytes) {
    this.pieces = pieces;
    this.lostBytes = lostBytes;
    this.crossRackBytes = crossRackBytes;
    this.boundBytes = boundBytes;
  }

  double perLost(long bytes) {
    return (double) bytes / (double) lostBytes;
  }
}
