<?xml version="1.0" encoding="UTF-8"?>
<!-- A program outside the checkout, which has only the Maven repository to go by. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>dependant</artifactId>
  <version>1</version>
  <properties>
    <maven.compiler.source>8</maven.compiler.source>
    <maven.compiler.target>8</maven.compiler.target>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.doubler</groupId>
      <artifactId>doubler</artifactId>
      <version>DOUBLER_VERSION</version>
    </dependency>
  </dependencies>
</project>
