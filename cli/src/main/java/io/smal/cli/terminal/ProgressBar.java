package io.smal.cli.terminal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Shows that long work goes on: as a bar on a terminal, and elsewhere as an occasional line. */
public final class ProgressBar implements AutoCloseable {
  private static final int CELLS = 20;
  private static final int WIDTH = 79;
  private static final Duration REDRAW = Duration.ofMillis(250);
  private static final Duration LOG = Duration.ofSeconds(10);

  private final Console console;
  private final long began = System.nanoTime();
  private final CountDownLatch closed = new CountDownLatch(1);
  private Supplier<String> caption = () -> "reading";
  private double share;

  public ProgressBar(Console console) {
    this.console = console;
  }

  /** Starts drawing. Work that ends within one interval draws nothing. */
  public void show() {
    Thread painter = new Thread(this::paint, "smal-progress");
    painter.setDaemon(true);
    painter.start();
  }

  public synchronized void update(double share, Supplier<String> caption) {
    this.share = share > 0 ? Math.min(1, share) : 0;
    this.caption = caption;
  }

  private void paint() {
    Duration interval = console.errorIsTerminal ? REDRAW : LOG;
    try {
      while (!closed.await(interval.toMillis(), TimeUnit.MILLISECONDS)) {
        draw();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized void draw() {
    if (closed.getCount() == 0) {
      return;
    }
    int full = (int) (share * CELLS);
    long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
    String bar = "#".repeat(full) + "-".repeat(CELLS - full);
    String line = String.format("[%s] %d:%02d  %s", bar, seconds / 60, seconds % 60, caption.get());
    if (console.errorIsTerminal) {
      console.status(fitted(line));
    } else {
      console.log(line);
    }
  }

  /** Drops whole clauses from a line that is too long, so that no number is cut. */
  private static String fitted(String line) {
    int comma = line.lastIndexOf(',', WIDTH);
    return line.length() <= WIDTH ? line : line.substring(0, comma < 0 ? WIDTH : comma);
  }

  @Override
  public synchronized void close() {
    closed.countDown();
    console.status("");
  }
}
