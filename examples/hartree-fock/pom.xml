<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example</groupId>
  <artifactId>hartree-fock</artifactId>
  <version>1.0</version>
  <description>Adds the atom rhf(h, eri) to Stiefel.</description>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <stiefel.version>0.1.0</stiefel.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-api</artifactId>
      <version>${stiefel.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-engine</artifactId>
      <version>${stiefel.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <!-- The tests need the engine, which the module does not require. -->
          <useModulePath>false</useModulePath>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
