<?xml version="1.0" encoding="UTF-8"?>
<!-- Stiefel with its own Java runtime, for the kind of system that built it. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>image</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <componentDescriptors>
    <componentDescriptor>common.xml</componentDescriptor>
  </componentDescriptors>
  <fileSets>
    <fileSet>
      <directory>${project.build.directory}/image</directory>
      <outputDirectory/>
      <!-- A developer's own plugins survive each relinking. -->
      <excludes>
        <exclude>plugins/*.jar</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
