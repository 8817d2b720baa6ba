<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.stiefel</groupId>
    <artifactId>stiefel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stiefel-applications</artifactId>
  <name>Stiefel applications</name>
  <description>The named problems, and estimators that fit them to data.</description>

  <properties>
    <module.name>org.stiefel.applications</module.name>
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
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-rows</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-atoms-trace</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-atoms-frobenius</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-engine</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
