package org.doubler.datanode;

import static org.apache.hadoop.metrics2.lib.Interns.info;

import java.net.InetSocketAddress;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import org.apache.hadoop.metrics2.MetricsCollector;
import org.apache.hadoop.metrics2.MetricsSource;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.metrics2.lib.MetricsRegistry;
import org.apache.hadoop.metrics2.lib.MutableCounterLong;
import org.doubler.engine.Library;
import org.doubler.repair.Meter;
import org.doubler.status.Vitals;

/** The agent's counters, in JMX and wherever else the DataNode's metrics go. */
final class AgentMetrics implements MetricsSource, Meter {
  private final MetricsRegistry registry =
      new MetricsRegistry("DoubleRAgent")
          .setContext("dfs")
          .tag("Kernel", "The SIMD path in use", Library.kernel());
  private final Map<String, MutableCounterLong> byName = new HashMap<>();
  private final Map<String, Long> bytesFromRack = new ConcurrentHashMap<>();

  /** Whether the library has loaded, and every hook has taken. */
  volatile boolean isWorking;

  final MutableCounterLong layeredRepairs =
      counter("LayeredRepairs", "Reconstruction tasks done in Hadoop's place");
  final MutableCounterLong fallbacks =
      counter("Fallbacks", "Reconstruction tasks handed back to Hadoop");
  final MutableCounterLong fallbacksNoCode =
      counter("FallbacksNoCode", "Fallbacks for a policy that DoubleR has no code for");
  final MutableCounterLong fallbacksHelpers =
      counter("FallbacksHelpers", "Fallbacks since too few survivors could be read");
  final MutableCounterLong fallbacksTarget =
      counter("FallbacksTarget", "Fallbacks since a target failed, as at storing its block");
  final MutableCounterLong fallbacksOther =
      counter("FallbacksOther", "Fallbacks for want of memory, or for a fault in DoubleR");
  final MutableCounterLong bytesRebuilt =
      counter("BytesRebuilt", "Bytes of the blocks decoded and stored, in both layouts");
  final MutableCounterLong repairCrossRackBytes =
      counter("RepairCrossRackBytes", "What repairs moved across racks, failed ones too");
  final MutableCounterLong directCrossRackBytes =
      counter("DirectCrossRackBytes", "What finished repairs would have, fetching whole blocks");
  final MutableCounterLong pausedRepairs =
      counter("PausedRepairs", "Reconstruction tasks left to Hadoop because of a pause");
  final MutableCounterLong blocksRebuilt = counter("BlocksRebuilt", "Blocks decoded on this node");
  final MutableCounterLong checkedRepairs =
      counter("CheckedRepairs", "Repairs that a spare survivor's fingerprint confirmed");
  final MutableCounterLong wrongSurvivors =
      counter("WrongSurvivors", "Replicas that a repair's check named as wrong");
  final MutableCounterLong refusedRepairs =
      counter("RefusedRepairs", "Reconstruction tasks left undone, since the survivors disagree");
  final MutableCounterLong stepsServed =
      counter("StepsServed", "Steps begun as a relayer or helper");
  final MutableCounterLong raidStripesEncoded =
      counter("RaidStripesEncoded", "RAID stripes whose parity this node computed");
  final MutableCounterLong raidBlocksRebuilt =
      counter("RaidBlocksRebuilt", "RAID blocks decoded and stored on this node");
  final MutableCounterLong raidBlocksCopied =
      counter("RaidBlocksCopied", "RAID blocks moved here, or restored from a link");
  final MutableCounterLong raidTaskFailures =
      counter("RaidTaskFailures", "RAID tasks that failed, or that found damage");
  final MutableCounterLong raidDegradedReads =
      counter("RaidDegradedReads", "Ranges and checksums of RAID blocks begun for readers");
  final MutableCounterLong raidDegradedBytes =
      counter("RaidDegradedBytes", "Bytes of RAID blocks sent to readers");
  private final MutableCounterLong crossRackBytes =
      counter("CrossRackBytes", "Payload received from other racks");
  private final MutableCounterLong inRackBytes =
      counter("InRackBytes", "Payload received from other nodes of this rack");
  private final Map<Origin, MutableCounterLong> waitedMicros = new EnumMap<>(Origin.class);
  private final Map<Role, MutableCounterLong> codedMicros = new EnumMap<>(Role.class);
  private final LongAccumulator peakBufferBytes = new LongAccumulator(Math::max, 0);
  private final String name;

  private AgentMetrics(String name) {
    this.name = name;
    waitedMicros.put(
        Origin.OWN_DISK, counter("DiskReadMicros", "Time that steps read this node's disks"));
    waitedMicros.put(
        Origin.SAME_RACK, counter("InRackReadMicros", "Time that steps waited for this rack"));
    waitedMicros.put(
        Origin.OTHER_RACK,
        counter("CrossRackReadMicros", "Time that steps waited for other racks"));
    codedMicros.put(Role.NODE_ENCODE, counter("NodeEncodeMicros", "Time coding as a helper"));
    codedMicros.put(
        Role.RELAYER_ENCODE, counter("RelayerEncodeMicros", "Time coding as a relayer"));
    codedMicros.put(Role.DECODE, counter("DecodeMicros", "Time coding as a target"));
  }

  /** The name has the address, as the DataNode's own has, since a JVM may hold several. */
  static AgentMetrics register(InetSocketAddress transferAddress) {
    String host = transferAddress.getAddress().getHostAddress().replace(':', '-');
    AgentMetrics metrics =
        new AgentMetrics("DoubleRAgent-" + host + "-" + transferAddress.getPort());
    return DefaultMetricsSystem.instance().register(metrics.name, "DoubleR's agent", metrics);
  }

  void unregister() {
    DefaultMetricsSystem.instance().unregisterSource(name);
  }

  private MutableCounterLong counter(String counterName, String description) {
    return byName.computeIfAbsent(counterName, any -> registry.newCounter(any, description, 0L));
  }

  void copyTo(Vitals vitals) {
    byName.forEach((counterName, counter) -> vitals.counters.put(counterName, counter.value()));
    vitals.bytesFromRack.putAll(bytesFromRack);
  }

  /** A meter that also lays what crosses racks to repairs, as against reads and encoding. */
  Meter ofRepair(Meter meter) {
    return new Meter() {
      @Override
      public void received(Origin origin, int bytes) {
        meter.received(origin, bytes);
      }

      @Override
      public void crossedFrom(String rack, int bytes) {
        repairCrossRackBytes.incr(bytes);
        meter.crossedFrom(rack, bytes);
      }

      @Override
      public void waited(Origin origin, long nanos) {
        meter.waited(origin, nanos);
      }

      @Override
      public void coded(Role role, long nanos) {
        meter.coded(role, nanos);
      }

      @Override
      public void buffered(long bytes) {
        meter.buffered(bytes);
      }
    };
  }

  @Override
  public void getMetrics(MetricsCollector collector, boolean all) {
    registry.snapshot(
        collector
            .addRecord(registry.info())
            .addGauge(
                info("Working", "1 if the library has loaded and every hook took"),
                isWorking ? 1 : 0)
            .addGauge(
                info("SavedCrossRackBytes", "DirectCrossRackBytes less RepairCrossRackBytes"),
                directCrossRackBytes.value() - repairCrossRackBytes.value())
            .addGauge(
                info("PeakRepairBufferBytes", "The most that one step has taken for its strips"),
                peakBufferBytes.get()),
        all);
  }

  @Override
  public void received(Origin origin, int bytes) {
    if (origin != Origin.OWN_DISK) {
      (origin == Origin.OTHER_RACK ? crossRackBytes : inRackBytes).incr(bytes);
    }
  }

  /** Callers name the racks, so there is a bound on how many are kept apart. */
  @Override
  public synchronized void crossedFrom(String rack, int bytes) {
    boolean isKept =
        bytesFromRack.containsKey(rack)
            || (bytesFromRack.size() < Vitals.MAX_RACKS && rack.length() <= Vitals.MAX_RACK_CHARS);
    bytesFromRack.merge(isKept ? rack : Vitals.OTHER_RACKS, (long) bytes, Long::sum);
  }

  @Override
  public void waited(Origin origin, long nanos) {
    waitedMicros.get(origin).incr(roundToMicros(nanos));
  }

  @Override
  public void coded(Role role, long nanos) {
    codedMicros.get(role).incr(roundToMicros(nanos));
  }

  /** A round's coding takes only a few, so cutting the fraction off would skew the sum. */
  private static long roundToMicros(long nanos) {
    return (nanos + 500) / 1000;
  }

  @Override
  public void buffered(long bytes) {
    peakBufferBytes.accumulate(bytes);
  }
}
