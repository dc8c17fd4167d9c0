<?xml version="1.0" encoding="UTF-8"?>
<!--
  Merge into core-site.xml everywhere. Without doubler.jar, Hadoop goes on to the next coder.
  Hadoop does not trim these lists, so keep them free of spaces and line breaks.
-->
<configuration>
  <property>
    <name>io.erasurecode.codec.rs.rawcoders</name>
    <value>rs_doubler,rs_native,rs_java</value>
  </property>
  <property>
    <name>io.erasurecode.codec.xor.rawcoders</name>
    <value>xor_doubler,xor_native,xor_java</value>
  </property>

  <!-- The shaded client (hadoop-client-api, as in Spark) reads those two under these names. -->
  <property>
    <name>org.apache.hadoop.shaded.io.erasurecode.codec.rs.rawcoders</name>
    <value>${io.erasurecode.codec.rs.rawcoders}</value>
  </property>
  <property>
    <name>org.apache.hadoop.shaded.io.erasurecode.codec.xor.rawcoders</name>
    <value>${io.erasurecode.codec.xor.rawcoders}</value>
  </property>
</configuration>
