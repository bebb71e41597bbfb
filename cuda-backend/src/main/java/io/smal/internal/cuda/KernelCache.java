package io.smal.internal.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Compiled kernels on disk. A file is named by all that went into it, and starts with the digest of
 * the rest. One that is missing, damaged or unwritable only costs a compilation.
 */
record KernelCache(String folder) {
  /** The system property that names the folder. Empty, it turns the cache off. */
  static final String PROPERTY = "smal.cuda.cache";

  private static final int DIGEST_BYTES = 32;

  /**
   * Returns the cache in the user's folder for such files. A relative one would let the working
   * directory supply machine code, and Java gives a user without an account the home "?".
   */
  static KernelCache locate(Map<String, String> environment, String home) {
    String folder =
        Stream.of(
                environment.get("XDG_CACHE_HOME"),
                environment.get("LOCALAPPDATA"),
                home + "/.cache")
            .filter(base -> base != null && new File(base).isAbsolute())
            .map(base -> base + "/smal/kernels")
            .findFirst()
            .orElse("");
    return new KernelCache(folder);
  }

  /** Returns the cache that the property names, or else this user's. */
  static KernelCache locate() {
    String named = System.getProperty(PROPERTY);
    return named != null
        ? new KernelCache(named)
        : locate(System.getenv(), System.getProperty("user.home"));
  }

  /** Returns the image for some inputs of the compiler, which it runs if it must. */
  byte[] image(String inputs, Supplier<byte[]> compiler) {
    String name = HexFormat.of().formatHex(digest(inputs.getBytes(UTF_8)));
    if (folder.isEmpty()) {
      return compiler.get();
    }
    return read(name).orElseGet(() -> write(name, compiler.get()));
  }

  private Optional<byte[]> read(String name) {
    try {
      byte[] bytes = Files.readAllBytes(Path.of(folder, name));
      byte[] image = Arrays.copyOfRange(bytes, Math.min(DIGEST_BYTES, bytes.length), bytes.length);
      return Arrays.equals(digest(image), Arrays.copyOf(bytes, DIGEST_BYTES))
          ? Optional.of(image)
          : Optional.empty();
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** Another process may be reading, so the file appears in one move. */
  private byte[] write(String name, byte[] image) {
    byte[] bytes = Arrays.copyOf(digest(image), DIGEST_BYTES + image.length);
    System.arraycopy(image, 0, bytes, DIGEST_BYTES, image.length);
    try {
      Path draft = Files.createTempFile(Files.createDirectories(Path.of(folder)), name, null);
      try {
        Files.move(
            Files.write(draft, bytes), Path.of(folder, name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
      return image;
    } catch (IOException | InvalidPathException e) {
      return image;
    }
  }

  private static byte[] digest(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has SHA-256", e);
    }
  }
}
