package org.doubler.upstream;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.io.erasurecode.CodecRegistry;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureEncoder;
import org.apache.hadoop.metrics2.AbstractMetric;
import org.apache.hadoop.metrics2.MetricsRecord;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.impl.MetricsCollectorImpl;
import org.apache.hadoop.metrics2.impl.MetricsSystemImpl;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** Counts what DoubleR does in this JVM, and changes none of it. */
final class Witness {
  /** Kept here, since each test stops its DataNodes, and their counters leave JMX with them. */
  private final List<MetricsSource> agents = new CopyOnWriteArrayList<>();

  private final AtomicLong ownCoders = new AtomicLong();
  private final AtomicLong otherCoders = new AtomicLong();

  /** Call this before any cluster starts. */
  void watch() {
    DefaultMetricsSystem.setInstance(
        new MetricsSystemImpl() {
          @Override
          public synchronized <T> T register(String name, String description, T source) {
            if (name != null && name.startsWith("DoubleRAgent-")) {
              agents.add((MetricsSource) source);
            }
            return super.register(name, description, source);
          }
        });
    for (String codec : Arrays.asList("rs", "xor")) {
      CodecRegistry.getInstance().getCoders(codec).replaceAll(CountedFactory::new);
    }
  }

  long count(Proof proof) {
    switch (proof) {
      case AGENTS:
        return agents.size();
      case REPAIRS:
        return sumOverAgents("LayeredRepairs");
      case CODERS:
        return ownCoders.get();
      case READS:
        return bytesReadInLayeredFileSystem();
    }
    throw new AssertionError(proof);
  }

  long fallbacks() {
    return sumOverAgents("Fallbacks");
  }

  /** Hadoop's own RS and XOR coders. If it made none, then DoubleR's did all the coding. */
  long otherCoders() {
    return otherCoders.get();
  }

  private long sumOverAgents(String counter) {
    MetricsCollectorImpl collector = new MetricsCollectorImpl();
    agents.forEach(agent -> agent.getMetrics(collector, true));
    long sum = 0;
    for (MetricsRecord record : collector.getRecords()) {
      for (AbstractMetric metric : record.metrics()) {
        sum += metric.name().equals(counter) ? metric.value().longValue() : 0;
      }
    }
    return sum;
  }

  @SuppressWarnings("deprecation") // Its successor adds up all the classes of a scheme.
  private static long bytesReadInLayeredFileSystem() {
    try {
      Class<? extends FileSystem> layered =
          Class.forName("org.doubler.client.LayeredFileSystem").asSubclass(FileSystem.class);
      return FileSystem.getStatistics("hdfs", layered).getBytesRead();
    } catch (ClassNotFoundException notInstalled) {
      return 0;
    }
  }

  private final class CountedFactory implements RawErasureCoderFactory {
    private final RawErasureCoderFactory factory;

    CountedFactory(RawErasureCoderFactory factory) {
      this.factory = factory;
    }

    @Override
    public RawErasureEncoder createEncoder(ErasureCoderOptions options) {
      return counted(factory.createEncoder(options));
    }

    @Override
    public RawErasureDecoder createDecoder(ErasureCoderOptions options) {
      return counted(factory.createDecoder(options));
    }

    private <T> T counted(T coder) {
      (getCoderName().endsWith("_doubler") ? ownCoders : otherCoders).incrementAndGet();
      return coder;
    }

    @Override
    public String getCoderName() {
      return factory.getCoderName();
    }

    @Override
    public String getCodecName() {
      return factory.getCodecName();
    }
  }
}
