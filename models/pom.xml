<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.smal</groupId>
    <artifactId>smal-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>smal-models</artifactId>
  <description>Data sets, and the statistical models that are fitted to them.</description>

  <properties>
    <module.name>io.smal.models</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.smal</groupId>
      <artifactId>smal-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
