package org.doubler.striped;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.DummyRawDecoder;
import org.doubler.engine.Code;
import org.doubler.engine.Operation;
import org.doubler.model.Input;
import org.doubler.model.Place;
import org.doubler.model.Step;

/** Hadoop's raw decoder, on the engine. {@link org.doubler.hadoop.CoderInterface} says why so. */
final class Decoder extends DummyRawDecoder {
  private static final String HERE = "here";

  private final String codec;
  private boolean released;

  // Hadoop decodes the same losses cell after cell, so the last decoding is kept.
  private int[] lastSurvivors;
  private int[] lastErased;
  private int[] order;
  private Operation operation;

  Decoder(ErasureCoderOptions options, String codec) {
    super(options);
    this.codec = codec;
  }

  @Override
  public synchronized void decode(ByteBuffer[] inputs, int[] erased, ByteBuffer[] outputs)
      throws IOException {
    if (released) {
      throw new IOException("The DoubleR decoder is closed");
    }
    Cells.require(
        inputs.length == getNumAllUnits(), "There must be an input, or null, for each block");
    Cells.require(erased.length == outputs.length, "There must be an output for each erasure");
    Cells.require(erased.length <= getNumParityUnits(), "Too many blocks are erased to recover");
    if (erased.length == 0) {
      return;
    }
    int[] survivors = firstSurvivors(inputs, erased);
    if (!Arrays.equals(survivors, lastSurvivors) || !Arrays.equals(erased, lastErased)) {
      prepare(survivors, erased.clone());
    }
    ByteBuffer[] used = new ByteBuffer[order.length];
    for (int i = 0; i < used.length; i++) {
      used[i] = inputs[order[i]];
    }
    Cells.code(operation, inputs, used, outputs);
  }

  /**
   * The first k, as Hadoop takes them: the same bytes result even if a later input is wrong. It has
   * plain loops because each cell evicts the caches, and streams then cost a tenth of the decoding.
   */
  private int[] firstSurvivors(ByteBuffer[] inputs, int[] erased) {
    int[] survivors = new int[getNumDataUnits()];
    int found = 0;
    for (int block = 0; block < inputs.length && found < survivors.length; block++) {
      boolean survives = inputs[block] != null;
      for (int lost : erased) {
        survives &= lost != block;
      }
      if (survives) {
        survivors[found++] = block;
      }
    }
    Cells.require(found == survivors.length, "Too few inputs are left to recover");
    return survivors;
  }

  private void prepare(int[] survivors, int[] erased) throws IOException {
    Code code = StripedCodes.of(codec, getNumDataUnits(), getNumParityUnits());
    Place[] places = new Place[code.n()];
    Arrays.fill(places, Place.LOST);
    for (int survivor : survivors) {
      places[survivor] = Place.held(HERE, false);
    }
    Step decode = code.plan(Arrays.asList(places), erased, HERE, 0).runs().get(0);
    order = decode.inputs().stream().mapToInt(Input::block).toArray();
    operation = Operation.of(decode, erased.length);
    lastSurvivors = survivors;
    lastErased = erased;
  }

  @Override
  public synchronized void decode(byte[][] inputs, int[] erased, byte[][] outputs)
      throws IOException {
    decode(Cells.wrap(inputs), erased, Cells.wrap(outputs));
  }

  @Override
  public boolean preferDirectBuffer() {
    return true;
  }

  @Override
  public synchronized void release() {
    released = true;
  }
}
