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
</configuration>
