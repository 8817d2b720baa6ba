<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.stiefel</groupId>
    <artifactId>stiefel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stiefel-atoms-trace</artifactId>
  <name>Stiefel trace atoms</name>
  <description>The atoms quad, lin and density.</description>

  <properties>
    <module.name>org.stiefel.atoms.trace</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-api</artifactId>
    </dependency>
  </dependencies>
</project>
