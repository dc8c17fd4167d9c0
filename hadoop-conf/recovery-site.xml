<?xml version="1.0" encoding="UTF-8"?>
<!--
  Optional. Merge into hdfs-site.xml on NameNodes and DataNodes, once every DataNode has DoubleR.
  Hadoop's limits on repairs assume k blocks of traffic for each, and leave a fast link idle between
  heartbeats once a repair needs fewer. Read "Limits on repairs" in docs/repair.md first.
-->
<configuration>
  <property>
    <name>dfs.datanode.ec.reconstruction.xmits.weight</name>
    <value>0.1</value>
    <description>A striped repair counts as one of a node's streams, in place of k/2.</description>
  </property>
  <property>
    <name>dfs.namenode.replication.max-streams</name>
    <value>8</value>
    <description>The streams that a node may run at once. It limits copies of replicas too.</description>
  </property>
  <property>
    <name>dfs.namenode.replication.max-streams-hard-limit</name>
    <value>16</value>
    <description>Twice the above, as in Hadoop's defaults.</description>
  </property>
  <property>
    <name>dfs.namenode.replication.work.multiplier.per.iteration</name>
    <value>4</value>
    <description>Repairs that the NameNode plans in each round, for each live node.</description>
  </property>
</configuration>
