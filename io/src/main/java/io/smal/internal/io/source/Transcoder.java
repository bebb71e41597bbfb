package io.smal.internal.io.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;

/** Text in any character set, as UTF-8. Bytes that the set does not define are an error. */
final class Transcoder extends BlockStream {
  private final Reader reader;
  private final char[] characters = new char[1 << 14];
  private ByteBuffer encoded = ByteBuffer.allocate(0);

  Transcoder(InputStream in, Charset charset) {
    reader = new InputStreamReader(in, charset.newDecoder());
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, encoded.remaining());
    encoded.get(target, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!encoded.hasRemaining()) {
      int count = reader.read(characters, 0, characters.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(characters[count - 1])) {
        count += Math.max(0, reader.read(characters, count, 1));
      }
      encoded = ByteBuffer.wrap(new String(characters, 0, count).getBytes(UTF_8));
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
