package org.doubler.hadoop;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Hdfs;
import org.apache.hadoop.hdfs.DFSClient;

/** The hidden parts of the HDFS that {@code FileContext} uses. */
public final class ContextHdfs {
  private ContextHdfs() {}

  /** By the constructor that Hadoop requires of every {@code AbstractFileSystem}. */
  public static Hdfs create(URI uri, Configuration conf) throws IOException {
    try {
      Constructor<Hdfs> constructor =
          Hdfs.class.getDeclaredConstructor(URI.class, Configuration.class);
      constructor.setAccessible(true);
      return constructor.newInstance(uri, conf);
    } catch (InvocationTargetException e) {
      Throwable cause = e.getCause();
      if (cause instanceof RuntimeException) {
        throw (RuntimeException) cause;
      }
      throw cause instanceof IOException ? (IOException) cause : new IOException(cause);
    } catch (ReflectiveOperationException e) {
      throw new IOException(e);
    }
  }

  public static DFSClient clientOf(Hdfs hdfs) throws ReflectiveOperationException {
    return (DFSClient) Members.field(Hdfs.class, "dfs", DFSClient.class).get(hdfs);
  }
}
