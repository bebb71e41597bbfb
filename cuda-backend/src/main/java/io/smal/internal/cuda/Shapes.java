package io.smal.internal.cuda;

import io.smal.internal.atom.Atom;
import io.smal.internal.atom.Balls;
import io.smal.internal.atom.Huber;
import io.smal.internal.atom.Interval;
import io.smal.internal.atom.Logistic;
import io.smal.internal.atom.Simplex;
import io.smal.internal.atom.Smoothing;
import io.smal.internal.cuda.Kernels.Kind;
import io.smal.internal.cuda.Kernels.Shape;
import java.util.Set;

/** The built-in atoms as the kernels know them. */
final class Shapes {
  private static final Set<Class<?>> KNOWN =
      Set.of(Interval.class, Huber.class, Logistic.class, Balls.class, Simplex.class);

  private Shapes() {}

  static boolean knows(Atom atom) {
    return KNOWN.contains(atom.getClass());
  }

  static Shape upload(Device device, Memory memory, Atom atom, Smoothing smoothing) {
    Address none = new Address();
    if (atom instanceof Interval interval) {
      Smoothing used = interval.indicator() ? Smoothing.CENTRED : smoothing;
      return new Shape(Kind.INTERVAL, used, interval.lower(), interval.upper(), none, 0, 0, none);
    }
    if (atom instanceof Huber huber) {
      return new Shape(Kind.HUBER, smoothing, -huber.delta(), huber.delta(), none, 0, 0, none);
    }
    if (atom instanceof Logistic) {
      return new Shape(Kind.LOGISTIC, smoothing, 0, 0, none, 0, 0, none);
    }
    if (atom instanceof Balls balls) {
      int groups = balls.groups();
      long lanes = device.lanes(balls.starts()[groups] / Math.max(1, groups));
      return new Shape(
          Kind.BALLS, smoothing, 0, 0, memory.upload(balls.starts()), groups, lanes, none);
    }
    Simplex simplex = (Simplex) atom;
    Kind kind = simplex.absolute() ? Kind.L1_BALL : Kind.SIMPLEX;
    return new Shape(kind, smoothing, 0, 0, none, 0, 0, memory.upload(simplex.caps()));
  }
}
