<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.stiefel</groupId>
    <artifactId>stiefel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stiefel-atoms-frobenius</artifactId>
  <name>Stiefel Frobenius atoms</name>
  <description>The atoms frobquad and froblin.</description>

  <properties>
    <module.name>org.stiefel.atoms.frobenius</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-api</artifactId>
    </dependency>
  </dependencies>
</project>
