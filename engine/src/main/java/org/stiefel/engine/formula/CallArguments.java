package org.stiefel.engine.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.linear.BlockMap;
import org.stiefel.engine.linear.Operator;
import org.stiefel.engine.linear.Symmetric;
import org.stiefel.internal.Node;
import org.stiefel.internal.Storage;
import org.stiefel.internal.Text;
import org.stiefel.kernel.Dense;
import org.stiefel.kernel.Field;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.SymmetricOperator;
import org.stiefel.spi.Arguments;
import org.stiefel.spi.Parameter;
import org.stiefel.spi.Sign;

/** The arguments of one call, matched to the parameters of its atom or composer. */
final class CallArguments implements Arguments {
  /** The relative accuracy of an iterative inverse; the objective is no smoother than this. */
  private static final double INVERSE_ACCURACY = 1e-14;

  private final Map<String, Double> numbers = new HashMap<>();
  private final Map<String, NdArray> arrays = new HashMap<>();
  private final Map<String, Symmetric> operators = new HashMap<>();

  /**
   * Assigns each parameter its arguments: none if it is optional and left out, several for scalars.
   *
   * @param extra names that the caller handles itself
   */
  static Map<Parameter, List<Object>> match(
      Node.Call call, List<Parameter> parameters, List<String> extra) {
    String signature =
        call.name()
            + parameters.stream()
                .map(Parameter::toString)
                .collect(Collectors.joining(", ", "(", ")"));
    List<String> known = new ArrayList<>(parameters.stream().map(Parameter::name).toList());
    known.addAll(extra);
    for (String name : call.named().keySet()) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            call.name() + ": " + Text.unknown("parameter", name, known));
      }
    }
    Map<Parameter, List<Object>> matched = new LinkedHashMap<>();
    Deque<Object> positional = new ArrayDeque<>(call.positional());
    for (Parameter parameter : parameters) {
      List<Object> values = new ArrayList<>();
      while (!positional.isEmpty()
          && (values.isEmpty() || parameter.kind() == Parameter.Kind.SCALARS)) {
        values.add(positional.remove());
      }
      Object named = call.named().get(parameter.name());
      if (named != null) {
        if (!values.isEmpty()) {
          throw new InvalidInputException(signature + " is given " + parameter.name() + " twice");
        }
        values.add(named);
      }
      if (values.isEmpty() && !parameter.isOptional()) {
        throw new InvalidInputException(signature + " is missing its argument " + parameter.name());
      }
      matched.put(parameter, values);
    }
    if (!positional.isEmpty()) {
      throw new InvalidInputException(
          signature + " is given " + call.positional().size() + " arguments, which is too many");
    }
    return matched;
  }

  void put(String parameter, double number) {
    numbers.put(parameter, number);
  }

  void put(String parameter, NdArray array) {
    arrays.put(parameter, array);
  }

  void put(String parameter, Symmetric operator) {
    operators.put(parameter, operator);
  }

  boolean hasComplex() {
    return arrays.values().stream().anyMatch(NdArray::isComplex)
        || operators.values().stream().anyMatch(matrix -> matrix.field() == Field.COMPLEX);
  }

  Collection<Symmetric> operators() {
    return operators.values();
  }

  @Override
  public double number(String parameter) {
    return lookUp(numbers, parameter);
  }

  @Override
  public int integer(String parameter) {
    return (int) number(parameter);
  }

  @Override
  public NdArray array(String parameter) {
    return lookUp(arrays, parameter);
  }

  @Override
  public SymmetricOperator operator(String parameter) {
    Operator operator = lookUp(operators, parameter).operator();
    return realPart(operator.order(), operator::times);
  }

  /** A composer has real vectors v, for which vᴴAv is vᵀ·Re(A)·v. */
  private static SymmetricOperator realPart(int order, UnaryOperator<Dense> product) {
    return SymmetricOperator.of(
        order, x -> Storage.complex(product.apply(Storage.dense(x))).real());
  }

  @Override
  public SymmetricOperator inverse(String parameter) {
    Symmetric matrix = lookUp(operators, parameter);
    if (!definiteness(parameter).isStrict()) {
      throw new InvalidInputException(
          matrix.name()
              + " must be positive definite, but it is "
              + (matrix.inertia().sign() == Sign.UNKNOWN
                  ? "indefinite"
                  : "singular; add a multiple of the identity"));
    }
    BlockMap solver = matrix.inverse().solver(INVERSE_ACCURACY);
    return realPart(
        matrix.order(),
        x -> {
          Dense solution = matrix.field().zeros(x.rows, x.columns);
          synchronized (solver) {
            solver.apply(x.in(matrix.field()), solution);
          }
          return solution;
        });
  }

  @Override
  public Sign definiteness(String parameter) {
    return lookUp(operators, parameter).inertia().coreSign(1);
  }

  private static <T> T lookUp(Map<String, T> values, String parameter) {
    T value = values.get(parameter);
    if (value == null) {
      throw new IllegalArgumentException("no parameter of this kind is named '" + parameter + "'");
    }
    return value;
  }
}
