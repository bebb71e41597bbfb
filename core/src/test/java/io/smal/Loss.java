package io.smal;

/** A loss of the score s against a response or class y: as the API builds it, and by definition. */
public enum Loss {
  SQUARED,
  ABSOLUTE,
  QUANTILE,
  HUBER,
  HINGE,
  LOGISTIC;

  public static final double TAU = 0.8;

  public boolean classifies() {
    return this == HINGE || this == LOGISTIC;
  }

  /** Returns the mean loss. The unit is the response's, which Huber's delta follows. */
  public ConvexFunction of(Operator scores, double[] y, double unit) {
    Operator residuals = scores.negate().plus(y);
    return switch (this) {
      case SQUARED -> Functions.mean(Elementwise.halfSquare(), residuals);
      case ABSOLUTE -> Functions.mean(Elementwise.absolute(), residuals);
      case QUANTILE -> Functions.mean(Elementwise.quantile(TAU), residuals);
      case HUBER -> Functions.mean(Elementwise.huber(unit / 2), residuals);
      case HINGE ->
          Functions.mean(Elementwise.positivePart(), scores.withSigns(y).negate().plus(1));
      case LOGISTIC -> Functions.mean(Elementwise.softplus(), scores.withSigns(y).negate());
    };
  }

  double value(double score, double y, double unit) {
    double r = y - score;
    double delta = unit / 2;
    return switch (this) {
      case SQUARED -> r * r / 2;
      case ABSOLUTE -> Math.abs(r);
      case QUANTILE -> Math.max(TAU * r, (TAU - 1) * r);
      case HUBER -> Math.abs(r) <= delta ? r * r / 2 : delta * (Math.abs(r) - delta / 2);
      case HINGE -> Math.max(0, 1 - y * score);
      case LOGISTIC -> Math.max(0, -y * score) + Math.log1p(Math.exp(-Math.abs(score)));
    };
  }
}
