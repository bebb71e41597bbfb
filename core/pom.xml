<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.smal</groupId>
    <artifactId>smal-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>smal-core</artifactId>
  <description>Problems, the Sm-AL solver, the backend interface and the scalar backend.</description>

  <properties>
    <module.name>io.smal.core</module.name>
  </properties>

  <build>
    <plugins>
      <!-- Every backend runs the contract suite in this jar. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
