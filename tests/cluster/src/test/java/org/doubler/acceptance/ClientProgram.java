package org.doubler.acceptance;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.erasurecode.CodecUtil;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.doubler.lab.Content;

/**
 * An application that knows only the {@code FileSystem} API, to be run in a process of its own. It
 * prints which jar and which classes served it.
 *
 * <p>Arguments: {@code write PATH LENGTH} or {@code read PATH OFFSET LENGTH}.
 */
public final class ClientProgram {
  private ClientProgram() {}

  public static void main(String[] arguments) throws IOException {
    Configuration conf = new Configuration();
    try (FileSystem fs = FileSystem.get(conf)) {
      String path = arguments[1];
      long first = Long.parseLong(arguments[2]);
      if (arguments[0].equals("write")) {
        try (OutputStream out = fs.create(new Path(path))) {
          new Content(path, first).writeTo(out);
        }
      } else {
        int length = Integer.parseInt(arguments[3]);
        new Content(path, first + length).verifyRange(fs, first, length);
      }
      Object encoder = CodecUtil.createRawEncoder(conf, "rs", new ErasureCoderOptions(6, 3));
      System.out.println(
          "hadoop: " + Path.class.getProtectionDomain().getCodeSource().getLocation());
      System.out.println("file system: " + fs.getClass().getName());
      System.out.println("encoder: " + encoder.getClass().getName());
    }
  }
}
