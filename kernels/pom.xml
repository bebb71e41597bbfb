<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.smal</groupId>
    <artifactId>smal-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>smal-kernels</artifactId>
  <description>The CUDA C sources, which NVRTC compiles at run time. smal-cuda tests them.</description>

  <properties>
    <module.name>io.smal.kernels</module.name>
    <javadoc.hidden>none</javadoc.hidden>
  </properties>
</project>
