package io.smal.internal.spark;

import io.smal.ConvexFunction;
import io.smal.internal.backend.Engine;
import io.smal.internal.evaluate.Moments;
import io.smal.model.Formulation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/** The training rows, cached on the executors until this is closed. Every job is run here. */
public final class Blocks implements AutoCloseable {
  /** Rows that are computed again may come in another order, or differ in their last bits. */
  private static final double ROUNDING = 1e-10;

  final Labelling labelling;
  final Survey survey;
  private final JavaRDD<Block> blocks;
  private final int depth;
  private int jobs = 1;
  private long numbers;

  private Blocks(JavaRDD<Block> blocks, Labelling labelling, boolean hasIntercept, int depth) {
    this.blocks = blocks;
    this.labelling = labelling;
    this.depth = depth;
    survey =
        blocks.treeAggregate(
            Survey.NONE,
            (sum, block) -> sum.merge(block.survey(labelling, hasIntercept)),
            Survey::merge,
            depth);
    survey.requireFittable(labelling);
  }

  /**
   * Checks, caches and surveys rows of features, label, weight and any offset, in one job.
   *
   * @param depth the depth of the tree in which the partitions' answers are summed
   * @throws IllegalArgumentException naming a row that cannot be fitted
   */
  public static Blocks cache(
      JavaRDD<Row> rows,
      Labelling labelling,
      boolean hasIntercept,
      StorageLevel storage,
      int depth) {
    JavaRDD<Block> blocks =
        rows.mapPartitionsWithIndex(
                (index, part) -> List.of(new Block(index, part, labelling)).iterator(), false)
            .setName("smal blocks")
            .persist(storage);
    try {
      return new Blocks(blocks, labelling, hasIntercept, depth);
    } catch (Throwable failure) { // Scala throws checked exceptions without declaring them.
      blocks.unpersist(false);
      throw failure;
    }
  }

  /** Returns the number of features. */
  public int width() {
    return survey.width;
  }

  /** Returns what standardising divides each column by. */
  public double[] spreads() {
    Moments moments = survey.total().moments();
    double[] spreads = new double[width()];
    Arrays.setAll(spreads, j -> Formulation.spread(moments.means()[j], moments.variances()[j]));
    return spreads;
  }

  /** Returns each term's weighted mean loss, for one solve at a time. */
  public List<ConvexFunction> meanLosses(Formulation formulation) {
    DriverState driver = new DriverState(this, formulation.scales(), formulation.hasIntercept());
    return IntStream.range(0, labelling.terms())
        .mapToObj(
            term ->
                ConvexFunction.internal(new RemoteTerm(driver, term))
                    .times(1 / survey.terms[term].weight))
        .toList();
  }

  /** Returns the number of jobs so far. */
  public int jobs() {
    return jobs;
  }

  /** Spark frees a broadcast once the driver no longer refers to it. */
  <T> Broadcast<T> broadcast(T value) {
    return JavaSparkContext.fromSparkContext(blocks.context()).broadcast(value);
  }

  /** Returns a new number, by which a block can know something that it has seen before. */
  long nextNumber() {
    return ++numbers;
  }

  /** Runs a job, and counts the entries that it read on the engine. */
  <T> Answer<T> run(Job<T> job, Engine engine) {
    jobs++;
    Answer<T> answer =
        blocks.treeAggregate(
            new Answer<T>(0),
            (sum, block) -> sum.add(block.answer(job), job),
            (first, second) -> first.add(second, job),
            depth);
    if (Math.abs(answer.checksum - survey.checksum) > ROUNDING * survey.checksum) {
      throw new IllegalStateException(
          "a partition that Spark computed again gave different rows;"
              + " checkpoint the data or write it out, and fit that");
    }
    engine.count(answer.entriesRead);
    return answer;
  }

  @Override
  public void close() {
    blocks.unpersist(false);
  }
}
