<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.stiefel</groupId>
    <artifactId>stiefel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stiefel-rows</artifactId>
  <name>Stiefel rows</name>
  <description>Pairs the rows of two tables. It has no API for users.</description>

  <properties>
    <module.name>org.stiefel.rows</module.name>
    <!-- The module exports nothing to users. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-kernel</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-api</artifactId>
    </dependency>
  </dependencies>
</project>
