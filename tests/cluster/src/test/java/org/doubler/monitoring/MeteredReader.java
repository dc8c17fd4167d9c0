package org.doubler.monitoring;

import java.lang.management.ManagementFactory;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.doubler.lab.Content;

/**
 * An application that has started metrics2, to be run in a process of its own. It reads the start
 * of a file, and prints a line {@code metric NAME=VALUE} for each of DoubleR's metrics in its JMX.
 */
public final class MeteredReader {
  static final int BYTES = 100_000;

  private MeteredReader() {}

  public static void main(String[] arguments) throws Exception {
    DefaultMetricsSystem.initialize("Reader");
    try (FileSystem fs = FileSystem.get(new Configuration())) {
      new Content(arguments[0], BYTES).verifyRange(fs, 0, BYTES);
    }
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    ObjectName bean = new ObjectName("Hadoop:service=Reader,name=DoubleRClient");
    // Hadoop filled its cache of the bean as it registered that, before the read was counted.
    for (int tries = 0;
        tries < 150 && beans.getAttribute(bean, "LayeredReads").equals(0L);
        tries++) {
      Thread.sleep(100);
    }
    for (MBeanAttributeInfo attribute : beans.getMBeanInfo(bean).getAttributes()) {
      String name = attribute.getName();
      System.out.println("metric " + name + "=" + beans.getAttribute(bean, name));
    }
  }
}
