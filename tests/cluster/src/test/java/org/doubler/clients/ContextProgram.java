package org.doubler.clients;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.Path;
import org.doubler.lab.Content;

/** Checks a range through {@code FileContext}, in a process of its own: {@code PATH OFFSET}. */
public final class ContextProgram {
  private ContextProgram() {}

  public static void main(String[] arguments) throws IOException {
    long offset = Long.parseLong(arguments[1]);
    try (FSDataInputStream in = FileContext.getFileContext().open(new Path(arguments[0]))) {
      byte[] read = new byte[Victim.RANGE_BYTES];
      in.readFully(offset, read);
      new Content(arguments[0], offset + read.length).verify(offset, read);
    }
  }
}
