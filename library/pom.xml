<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.smal</groupId>
    <artifactId>smal-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>smal</artifactId>
  <description>The one dependency for most programs: solver, models, files, and the SIMD and CUDA backends.</description>

  <properties>
    <module.name>io.smal.library</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.smal</groupId>
      <artifactId>smal-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.smal</groupId>
      <artifactId>smal-simd</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.smal</groupId>
      <artifactId>smal-cuda</artifactId>
      <version>${project.version}</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
