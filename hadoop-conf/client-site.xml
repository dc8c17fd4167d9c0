<?xml version="1.0" encoding="UTF-8"?>
<!--
  Merge into core-site.xml only on clients that have doubler.jar.
  A client that has this property without the jar cannot open hdfs:// paths.
-->
<configuration>
  <property>
    <name>fs.hdfs.impl</name>
    <value>org.doubler.client.LayeredFileSystem</value>
    <description>Rebuilds lost cells with layered reads.</description>
  </property>
</configuration>
