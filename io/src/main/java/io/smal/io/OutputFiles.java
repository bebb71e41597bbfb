package io.smal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;

import io.smal.internal.io.source.Messages;
import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes files so that a failure loses nothing.
 *
 * <p>This serves smal's command line. It is no part of the API, and may change.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag") // Javadoc knows @hidden, though Error Prone does not.
public final class OutputFiles {
  private static final int MOST_LINKS = 40;

  private OutputFiles() {}

  /**
   * The text of a file.
   *
   * @hidden
   */
  @FunctionalInterface
  public interface Content {
    /** Writes the text, and leaves the writer open. */
    void writeTo(Writer writer) throws IOException;
  }

  /**
   * Checks, before any work is done, that each output can be written, and is neither an input nor
   * another output under any name. Nothing is changed.
   *
   * @throws InputException if not
   */
  public static void check(List<Path> outputs, List<Path> inputs) {
    for (int i = 0; i < outputs.size(); i++) {
      Path output = outputs.get(i);
      try {
        if (isStream(output)) {
          continue;
        }
        Path file = destination(output);
        for (Path input : inputs) {
          // Standard input may be redirected from the very file.
          Path read = input.toString().equals("-") ? Path.of("/dev/stdin") : input;
          if (Files.exists(file) && Files.exists(read) && Files.isSameFile(file, read)) {
            throw new IOException("it is also an input; choose another name");
          }
        }
        for (Path other : outputs.subList(0, i)) {
          if (!isStream(other) && file.equals(destination(other))) {
            throw new IOException("it is named for two outputs");
          }
        }
        Files.delete(createBeside(file));
      } catch (IOException e) {
        throw new InputException(failure(output, e), e);
      }
    }
  }

  /**
   * Writes UTF-8 text to a file, which holds either its old content or all of the new. An interrupt
   * does not stop it, so the result of interrupted work can still be saved.
   */
  public static void write(Path output, Content content) throws IOException {
    try {
      if (isStream(output)) {
        try (OutputStream stream = Files.newOutputStream(output, APPEND)) {
          encode(content, stream);
        }
      } else {
        replace(destination(output), content);
      }
    } catch (IOException e) {
      throw new IOException(failure(output, e), e);
    }
  }

  private static void replace(Path file, Content content) throws IOException {
    Path temporary = createBeside(file);
    try {
      PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
      if (old != null && Files.exists(file)) {
        Files.setPosixFilePermissions(temporary, old.readAttributes().permissions());
      }
      // Unlike a channel, this stream is not closed by an interrupt.
      try (FileOutputStream stream = new FileOutputStream(temporary.toFile())) {
        encode(content, stream);
        stream.getFD().sync();
      }
      Files.move(temporary, file, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  private static void encode(Content content, OutputStream stream) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    content.writeTo(writer);
    writer.flush();
  }

  /** A device or a pipe must be written to, not replaced. */
  private static boolean isStream(Path path) {
    return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
  }

  /** Returns the file that a path leads to, so that writing keeps symbolic links. */
  private static Path destination(Path output) throws IOException {
    Path file = output.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(file); links++) {
      if (links == MOST_LINKS) {
        throw new IOException("its symbolic links form a loop");
      }
      file = file.resolveSibling(Files.readSymbolicLink(file));
    }
    Path folder = file.getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new IOException("it is a folder");
    }
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no folder " + folder);
    }
    if (!Files.notExists(file) && !Files.isWritable(file)) {
      Files.size(file); // throws the system's own reason, such as a name that is too long
      throw new IOException("it is read-only");
    }
    return folder.toRealPath().resolve(file.getFileName());
  }

  private static Path createBeside(Path file) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return Files.createFile(file.resolveSibling(".smal-" + unique + ".tmp"));
  }

  private static String failure(Path output, IOException e) {
    return "cannot write " + output + ": " + Messages.reason(e);
  }
}
