<?xml version="1.0" encoding="UTF-8"?>
<!-- What every host of the racked cluster has, with DoubleR or without. -->
<configuration>
  <property>
    <name>fs.defaultFS</name>
    <value>hdfs://namenode:8020</value>
  </property>
  <property>
    <name>net.topology.node.switch.mapping.impl</name>
    <value>org.apache.hadoop.net.TableMapping</value>
  </property>
  <property>
    <name>dfs.block.access.token.enable</name>
    <value>true</value>
  </property>

  <!-- A silent node is dead after 10 heartbeats and 2 rechecks: 12 seconds, in place of 630. -->
  <property>
    <name>dfs.heartbeat.interval</name>
    <value>1s</value>
  </property>
  <property>
    <name>dfs.namenode.heartbeat.recheck-interval</name>
    <value>1000</value>
  </property>
  <property>
    <name>dfs.namenode.stale.datanode.interval</name>
    <value>10000</value>
  </property>
  <property>
    <name>dfs.namenode.redundancy.interval.seconds</name>
    <value>1s</value>
  </property>
  <property>
    <name>dfs.namenode.safemode.extension</name>
    <value>5000</value>
  </property>

  <!-- All nodes share one machine, so load is noise, and must not steer placement. -->
  <property>
    <name>dfs.namenode.redundancy.considerLoad</name>
    <value>false</value>
  </property>
  <property>
    <name>dfs.datanode.scan.period.hours</name>
    <value>-1</value>
  </property>
</configuration>
