<?xml version="1.0" encoding="UTF-8"?>
<!--
  Merge into hdfs-site.xml on NameNodes, DataNodes and the Balancer.
  Copy doubler.jar first: a daemon that lacks a class named here does not start.
-->
<configuration>
  <property>
    <name>dfs.datanode.plugins</name>
    <value>org.doubler.datanode.Agent</value>
    <description>Runs layered repairs. If you list plugins already, add this one.</description>
  </property>
  <property>
    <name>dfs.block.placement.ec.classname</name>
    <value>org.doubler.namenode.StripedPlacementPolicy</value>
    <description>Accepts grouped blocks, and sends each repair to the best rack.</description>
  </property>
  <property>
    <name>dfs.doubler.striped.grouping</name>
    <value>false</value>
    <description>
      true writes new block groups on the fewest safe racks. Their repairs cross racks less, but
      they survive the loss of only one rack. Every NameNode needs DoubleR before this is true.
    </description>
  </property>
  <!-- The next three are the RAID layout's. They change nothing until there is a policy. -->
  <property>
    <name>dfs.namenode.plugins</name>
    <value>org.doubler.raidnode.RaidNode</value>
    <description>Encodes and repairs RAID files. If you list plugins already, add this one.</description>
  </property>
  <property>
    <name>dfs.block.replicator.classname</name>
    <value>org.doubler.raidnode.RaidPlacementPolicy</value>
    <description>Hadoop's default placement, which also keeps the replica that a stripe needs.</description>
  </property>
  <property>
    <name>dfs.namenode.audit.loggers</name>
    <value>default,org.doubler.raidnode.RaidAuditLogger</value>
    <description>
      Gives an encoded file its replicas back when it is written to. "default" is Hadoop's audit
      log. If you list loggers already, add ours.
    </description>
  </property>
  <!--
    A policy. See docs/raid.md, and its limits, first.
  <property><name>dfs.doubler.policies</name><value>cold</value></property>
  <property><name>dfs.doubler.policy.cold.path</name><value>/cold</value></property>
  <property><name>dfs.doubler.policy.cold.code</name><value>DRC(9,6,3)</value></property>
  <property><name>dfs.doubler.policy.cold.after</name><value>1d</value></property>
  -->
</configuration>
