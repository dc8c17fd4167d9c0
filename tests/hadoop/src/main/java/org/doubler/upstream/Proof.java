package org.doubler.upstream;

/** A count that shows DoubleR at work. A suite fails if one that it should raise stays at zero. */
enum Proof {
  AGENTS("agents started"),
  REPAIRS("layered repairs"),
  CODERS("coders made by DoubleR"),
  READS("bytes read through LayeredFileSystem");

  final String label;

  Proof(String label) {
    this.label = label;
  }
}
