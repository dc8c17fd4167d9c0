<?xml version="1.0" encoding="UTF-8"?>
<!--
  Merge into core-site.xml only on clients that have doubler.jar.
  A client that has these properties without the jar cannot open hdfs:// paths.
-->
<configuration>
  <property>
    <name>fs.hdfs.impl</name>
    <value>org.doubler.client.LayeredFileSystem</value>
    <description>
      Rebuilds lost cells and blocks with layered reads. If your value is one of ViewFs's classes,
      see docs/clients.md.
    </description>
  </property>
  <property>
    <name>fs.AbstractFileSystem.hdfs.impl</name>
    <value>org.doubler.client.LayeredFs</value>
    <description>The same for FileContext.</description>
  </property>
  <property>
    <name>fs.viewfs.overload.scheme.target.hdfs.impl</name>
    <value>org.doubler.client.LayeredFileSystem</value>
    <description>The same behind a mount table that has taken the hdfs scheme.</description>
  </property>
</configuration>
