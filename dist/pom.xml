<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.stiefel</groupId>
    <artifactId>stiefel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>stiefel-cli</artifactId>
  <name>Stiefel command line</name>
  <description>The stiefel command and its runtime image.</description>

  <properties>
    <!-- The module exports nothing. -->
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <archive.files>${project.build.directory}/archive</archive.files>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-kernel</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-applications</artifactId>
    </dependency>
    <dependency>
      <groupId>org.stiefel</groupId>
      <artifactId>stiefel-formats</artifactId>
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
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <version>1.5.38</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-assembly-plugin</artifactId>
          <version>3.7.1</version>
          <configuration>
            <finalName>stiefel-${project.version}</finalName>
            <attach>false</attach>
            <tarLongFileMode>posix</tarLongFileMode>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- Links target/image, whose launcher is a shell script, and runs the tests named *IT on it. -->
    <profile>
      <id>image</id>
      <activation>
        <os>
          <family>!windows</family>
        </os>
      </activation>
      <build>
        <plugins>
          <!-- jlink takes only explicit modules, and these jars have no descriptor. -->
          <plugin>
            <groupId>org.moditect</groupId>
            <artifactId>moditect-maven-plugin</artifactId>
            <version>1.3.0.Final</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>add-module-info</goal>
                </goals>
                <configuration>
                  <outputDirectory>${project.build.directory}/described</outputDirectory>
                  <overwriteExistingFiles>true</overwriteExistingFiles>
                  <modules>
                    <module>
                      <artifact>
                        <groupId>com.google.inject</groupId>
                        <artifactId>guice</artifactId>
                      </artifact>
                      <moduleInfoSource>
                        module com.google.guice {
                          requires transitive aopalliance;
                          requires transitive jakarta.inject;
                          requires com.google.common;
                          requires java.logging;
                          exports com.google.inject;
                          exports com.google.inject.binder;
                          exports com.google.inject.matcher;
                          exports com.google.inject.multibindings;
                          exports com.google.inject.name;
                          exports com.google.inject.spi;
                          exports com.google.inject.util;
                        }
                      </moduleInfoSource>
                    </module>
                    <module>
                      <artifact>
                        <groupId>aopalliance</groupId>
                        <artifactId>aopalliance</artifactId>
                        <version>1.0</version>
                      </artifact>
                      <moduleInfoSource>
                        module aopalliance {
                          exports org.aopalliance.aop;
                          exports org.aopalliance.intercept;
                        }
                      </moduleInfoSource>
                    </module>
                    <module>
                      <artifact>
                        <groupId>io.jhdf</groupId>
                        <artifactId>jhdf</artifactId>
                      </artifact>
                      <moduleInfoSource>
                        module io.jhdf {
                          requires com.ning.compress.lzf;
                          requires org.apache.commons.lang3;
                          requires org.slf4j;
                          exports io.jhdf;
                          exports io.jhdf.api;
                          exports io.jhdf.api.dataset;
                          exports io.jhdf.btree;
                          exports io.jhdf.dataset;
                          exports io.jhdf.dataset.chunked;
                          exports io.jhdf.dataset.chunked.indexing;
                          exports io.jhdf.filter;
                          exports io.jhdf.links;
                          exports io.jhdf.nio;
                          exports io.jhdf.object.datatype;
                          exports io.jhdf.object.message;
                          exports io.jhdf.storage;
                          uses io.jhdf.filter.Filter;
                        }
                      </moduleInfoSource>
                    </module>
                  </modules>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <id>link-image</id>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>sh</executable>
                  <arguments>
                    <argument>${project.basedir}/src/image/link.sh</argument>
                    <argument>${java.home}</argument>
                    <argument>${project.build.directory}</argument>
                    <classpath/>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <version>3.5.4</version>
            <configuration>
              <useModulePath>false</useModulePath>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- The archives: the plain jars for every system and, where it is linked, the image. -->
    <profile>
      <id>publish</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <id>completion</id>
                <phase>install</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <arguments>
                    <argument>-classpath</argument>
                    <classpath/>
                    <argument>org.stiefel.cli.Completion</argument>
                    <argument>${archive.files}/completion/stiefel.bash</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>license-maven-plugin</artifactId>
            <version>2.7.1</version>
            <executions>
              <execution>
                <id>third-party-list</id>
                <phase>install</phase>
                <goals>
                  <goal>add-third-party</goal>
                </goals>
                <configuration>
                  <outputDirectory>${archive.files}</outputDirectory>
                  <fileTemplate>${project.basedir}/src/archive/third-party.ftl</fileTemplate>
                  <excludedGroups>org\.stiefel</excludedGroups>
                  <excludedScopes>test</excludedScopes>
                  <failOnMissing>true</failOnMissing>
                  <force>true</force>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <version>3.9.0</version>
            <executions>
              <execution>
                <id>third-party-texts</id>
                <phase>install</phase>
                <goals>
                  <goal>unpack-dependencies</goal>
                </goals>
                <configuration>
                  <includeScope>runtime</includeScope>
                  <excludeGroupIds>org.stiefel</excludeGroupIds>
                  <includes>**/*LICENSE*,**/*NOTICE*</includes>
                  <useSubDirectoryPerArtifact>true</useSubDirectoryPerArtifact>
                  <outputDirectory>${archive.files}/licenses</outputDirectory>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <id>jars-archive</id>
                <phase>install</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/archive/jars.xml</descriptor>
                  </descriptors>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>publish-image</id>
      <activation>
        <os>
          <family>!windows</family>
        </os>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <id>image-archive</id>
                <phase>install</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/archive/image.xml</descriptor>
                  </descriptors>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
