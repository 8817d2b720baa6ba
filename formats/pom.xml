<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.stiefel</groupId>
    <artifactId>stiefel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stiefel-formats</artifactId>
  <name>Stiefel formats</name>
  <description>Matrix and table files, and saved models.</description>

  <properties>
    <module.name>org.stiefel.formats</module.name>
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
      <groupId>ch.randelshofer</groupId>
      <artifactId>fastdoubleparser</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml</groupId>
      <artifactId>aalto-xml</artifactId>
    </dependency>
    <dependency>
      <groupId>io.jhdf</groupId>
      <artifactId>jhdf</artifactId>
    </dependency>
    <!-- jHDF asks for these at run time only, but module-info.java names them. -->
    <dependency>
      <groupId>com.ning</groupId>
      <artifactId>compress-lzf</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-lang3</artifactId>
      <version>3.20.0</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Used by the script fuzz.sh. -->
    <profile>
      <id>fuzz</id>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
