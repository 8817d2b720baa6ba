package org.stiefel.engine.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.composers.Composers;
import org.stiefel.engine.composers.WeightedSum;
import org.stiefel.engine.formula.Compiled;
import org.stiefel.engine.formula.Leaf;
import org.stiefel.engine.formula.Term;
import org.stiefel.engine.linear.Plugins;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.ComplexMatrix;
import org.stiefel.matrix.Matrix;
import org.stiefel.spi.Composition;
import org.stiefel.spi.Cores;
import org.stiefel.spi.ScalarAtom;
import org.stiefel.spi.Sign;
import org.stiefel.spi.VectorAtom;

/**
 * The objective at given cores: a forward pass for the value, and a reverse pass for the partial
 * derivatives φᵢ with respect to the atoms. It knows nothing of n, apart from row maps.
 */
public final class Evaluation {
  /** Stands for a zero where a domain is open; its inverse square is still finite. */
  private static final double INSIDE = 1e-100;

  private final Maximand maximand;
  private final List<Slot> order = new ArrayList<>();
  private final Map<Term, Slot> slots = new HashMap<>();

  /**
   * The scalars that the gradient divides by: denominators, and arguments of roots and logarithms.
   */
  private final List<Slot> divisors = new ArrayList<>();

  private Dense[] cores = new Dense[0];
  private boolean weighed;

  /** False outside the domain, where there is no gradient and all weights are 0. */
  private boolean defined;

  /** One term's value and the derivative of the objective with respect to it. */
  private static final class Slot {
    final Term term;
    final double[] values;
    final double[] weights;
    Slot[] arguments = new Slot[0];
    Sign[] domains = new Sign[0];

    /** The work that an atom has shared at this point, by its type. */
    Map<Class<?>, Object> shared = Map.of();

    /** Whether a derivative depends on its value, which is not so under sums alone. */
    boolean felt;

    /** A scalar atom's derivative at this point, once it has been asked for. */
    @Nullable AtomTangent tangent;

    Slot(Term term) {
      this.term = term;
      values = new double[Math.max(1, term.length)];
      weights = new double[values.length];
    }
  }

  Evaluation(Maximand maximand) {
    this.maximand = maximand;
    for (Term term : maximand.formula.root().postOrder()) {
      Slot slot = new Slot(term);
      if (term instanceof Term.Call call) {
        slot.arguments = new Slot[call.arguments.size()];
        slot.domains = new Sign[slot.arguments.length];
        for (int i = 0; i < slot.arguments.length; i++) {
          int index = i;
          slot.arguments[i] = slot(call.arguments.get(i));
          slot.domains[i] = Plugins.call(call.who, () -> call.phi.domain(index));
          if (slot.arguments[i].term.length == Term.SCALAR
              && (slot.domains[i] != Sign.UNKNOWN || Composers.dividesBy(call.phi, i))) {
            divisors.add(slot.arguments[i]);
          }
        }
      } else if (term instanceof Term.Constant constant) {
        slot.values[0] = constant.value;
      }
      slots.put(term, slot);
      order.add(slot);
    }
    for (int i = order.size() - 1; i >= 0; i--) {
      Slot slot = order.get(i);
      boolean linear =
          slot.term instanceof Term.Call call
              && (call.phi instanceof WeightedSum || Composers.SUM.equals(call.phi));
      for (Slot argument : slot.arguments) {
        argument.felt |= slot.felt || !linear;
      }
    }
  }

  private Slot slot(Term term) {
    return Objects.requireNonNull(slots.get(term));
  }

  /**
   * The model's value at these cores, or −∞ outside the objective's domain.
   *
   * @param accepted whether the point is known to be in the domain, so that an argument outside it
   *     is rounding and is moved to the edge
   */
  double evaluate(Dense[] at, boolean accepted) {
    cores = at;
    maximand.formula.evaluations().increment();
    for (Leaf leaf : maximand.leaves) {
      slot(leaf).shared = Map.of();
      evaluate(leaf);
    }
    return value(accepted);
  }

  /** A compiled atom is NaN outside its domain; that of any other is an error. */
  private void evaluate(Leaf leaf) {
    double[] values = slot(leaf).values;
    try {
      if (leaf.atom instanceof ScalarAtom scalar) {
        values[0] = scalar.value(new View(leaf));
      } else {
        ((VectorAtom) leaf.atom).values(new View(leaf), values);
      }
    } catch (RuntimeException | LinkageError | AssertionError thrown) {
      throw Plugins.failure(leaf.who, thrown);
    }
    if (!leaf.isCompiled()) {
      requireFinite(leaf.who, values);
    }
  }

  /**
   * Moves to cores that lie {@code step} times {@code rates} from those of {@code base}, for the
   * derivative there and not for the value. Only the terms that the derivative feels are updated,
   * and scalar atoms follow their tangents. Returns false outside the domain of a composer.
   */
  boolean displace(Evaluation base, Dense[] at, Dense[] rates, double step) {
    cores = at;
    maximand.formula.evaluations().increment();
    for (Leaf leaf : maximand.leaves) {
      Slot slot = slot(leaf);
      // A compiled number keeps the base's derivative, and adds the exact rate of that elsewhere.
      slot.shared = leaf.atom instanceof Compiled.Scalar ? base.slot(leaf).shared : Map.of();
      if (slot.felt && leaf.atom instanceof ScalarAtom) {
        slot.values[0] = base.valueOf(leaf) + step * base.tangentOf(leaf).rate(rates);
      } else if (slot.felt) {
        evaluate(leaf);
      }
    }
    defined = compose(false, slot -> slot.felt);
    return defined;
  }

  /** The atoms whose part of the derivative must be differenced to find its rate. */
  List<Leaf> differenced() {
    return maximand.leaves.stream()
        .filter(leaf -> slot(leaf).felt || !(leaf.atom instanceof Compiled.Scalar))
        .toList();
  }

  /** Adds φᵢ times the rate of each compiled number's derivative, given the rates of the cores. */
  void addExactRates(Dense[] rates, Adjoint into) {
    weigh();
    for (Leaf leaf : maximand.leaves) {
      if (leaf.atom instanceof Compiled.Scalar compiled) {
        View view = new View(leaf);
        compiled.addRate(
            view,
            parameter -> rates[leaf.input(parameter)],
            into.sink(leaf, slot(leaf).weights[0], view));
      }
    }
  }

  /** The φᵢ of a scalar atom: the derivative of the value with respect to it. */
  public double weightOf(Leaf leaf) {
    weigh();
    return slot(leaf).weights[0];
  }

  private AtomTangent tangentOf(Leaf leaf) {
    AtomTangent known = slot(leaf).tangent;
    if (known == null) {
      View view = new View(leaf);
      AtomTangent tangent = new AtomTangent(maximand, leaf, view);
      Plugins.run(leaf.who, () -> ((ScalarAtom) leaf.atom).differentiate(view, tangent));
      slot(leaf).tangent = tangent;
      return tangent;
    }
    return known;
  }

  /** The same at the cores of another evaluation of the formula, without calling an atom. */
  double adopt(Evaluation other, Dense[] at, boolean accepted) {
    cores = at;
    for (Leaf leaf : maximand.leaves) {
      Slot from = other.slot(leaf);
      System.arraycopy(from.values, 0, slot(leaf).values, 0, from.values.length);
      slot(leaf).shared = from.shared;
    }
    return value(accepted);
  }

  private double value(boolean accepted) {
    defined = compose(accepted, slot -> true);
    return defined
        ? maximand.scale * slot(maximand.formula.root()).values[0]
        : Double.NEGATIVE_INFINITY;
  }

  /** Computes the wanted composers from the atoms; false outside the domain of any. */
  private boolean compose(boolean accepted, Predicate<Slot> wanted) {
    weighed = false;
    for (Slot slot : order) {
      slot.tangent = null;
      if (slot.term instanceof Leaf && Double.isNaN(slot.values[0])) {
        return false;
      }
      if (slot.term instanceof Term.Call call) {
        for (int i = 0; i < slot.arguments.length; i++) {
          if (!isWithin(slot.arguments[i].values, slot.domains[i], accepted)) {
            return false;
          }
        }
        if (wanted.test(slot)) {
          pass(call, slot, true);
          requireFinite(call.who, slot.values);
        }
      }
    }
    return true;
  }

  private static boolean isWithin(double[] values, Sign domain, boolean accepted) {
    for (int i = 0; domain != Sign.UNKNOWN && i < values.length; i++) {
      double inward = domain.isNonnegative() ? values[i] : -values[i];
      if (inward < 0 || (inward == 0 && domain.isStrict())) {
        if (!accepted) {
          return false;
        }
        values[i] = !domain.isStrict() ? 0 : domain.isNonnegative() ? INSIDE : -INSIDE;
      }
    }
    return true;
  }

  private static void requireFinite(String who, double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        Plugins.requireFinite(who, value);
      }
    }
  }

  private void weigh() {
    if (weighed) {
      return;
    }
    for (Slot slot : order) {
      Arrays.fill(slot.weights, 0);
    }
    if (!defined) {
      return;
    }
    slot(maximand.formula.root()).weights[0] = maximand.scale;
    for (int i = order.size() - 1; i >= 0; i--) {
      Slot slot = order.get(i);
      if (slot.term instanceof Term.Call call) {
        pass(call, slot, false);
        for (Slot argument : slot.arguments) {
          requireFinite(call.who, argument.weights);
        }
      }
    }
    weighed = true;
  }

  private static void pass(Term.Call call, Slot slot, boolean forward) {
    try {
      if (!call.takesVector) {
        passEntrywise(call.phi, slot, forward);
      } else if (forward) {
        slot.values[0] = call.phi.value(slot.arguments[0].values);
      } else {
        double[] weights = slot.arguments[0].weights;
        call.phi.gradient(slot.arguments[0].values, weights);
        new Dense(1, weights.length, weights).scale(slot.weights[0]);
      }
    } catch (RuntimeException | LinkageError | AssertionError thrown) {
      throw Plugins.failure(call.who, thrown);
    }
  }

  /** A scalar argument beside vectors is used for every entry. */
  private static void passEntrywise(Composition phi, Slot slot, boolean forward) {
    Slot[] arguments = slot.arguments;
    double[] x = new double[arguments.length];
    double[] gradient = new double[arguments.length];
    for (int e = 0; e < slot.values.length; e++) {
      for (int i = 0; i < x.length; i++) {
        x[i] = arguments[i].values[Math.min(e, arguments[i].values.length - 1)];
      }
      if (forward) {
        slot.values[e] = phi.value(x);
        continue;
      }
      phi.gradient(x, gradient);
      for (int i = 0; i < x.length; i++) {
        arguments[i].weights[Math.min(e, arguments[i].weights.length - 1)] +=
            slot.weights[e] * gradient[i];
      }
    }
  }

  /** The value of a scalar sub-expression, unscaled. */
  public double valueOf(Term term) {
    return slot(term).values[0];
  }

  /** The values of a sub-expression, unscaled, as one row that the caller must not change. */
  public Dense valuesOf(Term term) {
    double[] values = slot(term).values;
    return new Dense(1, values.length, values);
  }

  /** The cores as an atom sees them. */
  public Cores coresOf(Leaf leaf) {
    return new View(leaf);
  }

  boolean hasDivisors() {
    return !divisors.isEmpty();
  }

  /** The largest relative change, at {@code other}, of a denominator or the like. */
  double changeOfDivisors(Evaluation other) {
    double largest = 0;
    for (Slot slot : divisors) {
      if (slot.values[0] != 0) {
        largest = Math.max(largest, Math.abs(other.slot(slot.term).values[0] / slot.values[0] - 1));
      }
    }
    return largest;
  }

  /** The change in the value if every sub-expression erred by its own size. */
  double sensitivity() {
    weigh();
    double sum = 0;
    for (Slot slot : order) {
      for (int e = 0; e < slot.values.length; e++) {
        sum += Math.abs(slot.weights[e] * slot.values[e]);
      }
    }
    return sum;
  }

  /** Refuses the problem if a denominator, at this feasible point, lacks its assumed sign. */
  void requireAssumedSigns() {
    maximand
        .formula
        .assumedSigns()
        .forEach(
            (term, sign) -> {
              Slot slot = slots.get(term);
              if (slot != null && sign * slot.values[0] < 0) {
                throw new InvalidInputException(
                    "the problem is ill-posed: the denominator "
                        + term
                        + " changes sign (it reaches "
                        + Text.brief(slot.values[0])
                        + "), so the objective is unbounded or undefined; make it positive"
                        + " definite, for instance by adding a constant");
              }
            });
  }

  /** Σ φᵢ · (the atom's value at {@code other} − its value here), over the atom's entries. */
  public double linearGain(Term term, Evaluation other) {
    weigh();
    Slot here = slot(term);
    double[] there = other.slot(term).values;
    double sum = 0;
    for (int e = 0; e < there.length; e++) {
      sum += here.weights[e] * (there[e] - here.values[e]);
    }
    return sum;
  }

  /** Adds factor · φᵢ · ∂(atom)/∂(cores) to {@code into}. */
  void differentiate(Leaf leaf, double factor, Adjoint into) {
    weigh();
    View view = new View(leaf);
    double[] weights = slot(leaf).weights;
    try {
      if (leaf.atom instanceof ScalarAtom scalar) {
        scalar.differentiate(view, into.sink(leaf, factor * weights[0], view));
      } else {
        ((VectorAtom) leaf.atom).differentiate(view, weights, into.sink(leaf, factor, view));
      }
    } catch (RuntimeException | LinkageError | AssertionError thrown) {
      throw Plugins.failure(leaf.who, thrown);
    }
  }

  /** Adds φᵢ · Hᵢ(P) to {@code into}. */
  void addMatrix(Leaf leaf, NepvOperator into) {
    weigh();
    double[] weights = slot(leaf).weights;
    try {
      if (leaf.atom instanceof ScalarAtom scalar) {
        scalar.addNepvMatrix(new View(leaf), into.sink(leaf, weights[0]));
      } else {
        ((VectorAtom) leaf.atom).addNepvMatrix(new View(leaf), weights, into.sink(leaf, 1));
      }
    } catch (RuntimeException | LinkageError | AssertionError thrown) {
      throw Plugins.failure(leaf.who, thrown);
    }
  }

  /** The cores as one atom sees them. */
  private final class View implements Cores {
    private final Leaf leaf;

    View(Leaf leaf) {
      this.leaf = leaf;
    }

    @Override
    public Matrix core(String parameter) {
      if (maximand.space.field == Field.COMPLEX) {
        throw new IllegalStateException(
            "the core of " + parameter + " is complex; use complexCore");
      }
      return complexCore(parameter).real();
    }

    @Override
    public ComplexMatrix complexCore(String parameter) {
      int index = leaf.input(parameter);
      return Storage.complex(
          leaf.isWhole(maximand.k)
              ? cores[index]
              : maximand.space.inputs.get(index).coreOn(cores[index], leaf.columns(maximand.k)));
    }

    @Override
    public <T> T shared(Class<T> type, Supplier<? extends T> work) {
      Slot slot = slot(leaf);
      Object result = slot.shared.get(type);
      if (result == null) {
        result = Objects.requireNonNull(work.get(), "the shared work");
        Map<Class<?>, Object> more = new HashMap<>(slot.shared);
        more.put(type, result);
        slot.shared = more;
      }
      return type.cast(result);
    }

    @Override
    public double lowerBound(String parameter) {
      return Math.min(0, maximand.space.range(leaf.input(parameter)).low());
    }
  }
}
