package org.stiefel.engine.notation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.stiefel.InvalidInputException;
import org.stiefel.engine.linear.Factoring;
import org.stiefel.engine.linear.Operands;
import org.stiefel.engine.notation.Expression.Known;
import org.stiefel.engine.notation.Expression.Operation;
import org.stiefel.internal.NdArrays;
import org.stiefel.internal.Storage;
import org.stiefel.kernel.Csr;
import org.stiefel.kernel.Dense;
import org.stiefel.matrix.NdArray;
import org.stiefel.matrix.Operand;

/**
 * Names the given matrices of a formula, and computes each constant part once, when it is needed.
 */
final class Constants {
  /** A longer text is cut short in names and messages. */
  private static final int LONGEST_TEXT = 120;

  /** The matrices between two unknowns. */
  final Operators operators;

  private final IdentityHashMap<Object, String> names = new IdentityHashMap<>();
  private final Map<String, Integer> taken = new HashMap<>();
  private final Map<String, String> shortened = new HashMap<>();
  private final Map<String, Operand> values = new HashMap<>();

  Constants(Factoring factoring) {
    operators = new Operators(this, factoring);
  }

  static String brief(String text) {
    return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT) + "…";
  }

  /** The name of a matrix or a function; different ones never share a name. */
  String name(Object identity, String wanted) {
    return names.computeIfAbsent(identity, key -> unique(wanted));
  }

  private String unique(String wanted) {
    int count = taken.merge(wanted, 1, Integer::sum);
    return count == 1 ? wanted : unique(wanted + "_" + count);
  }

  /** A text that is short enough to show, and still differs from that of any other value. */
  String title(Object value) {
    String text = value.toString();
    return text.length() <= LONGEST_TEXT
        ? text
        : shortened.computeIfAbsent(text, key -> unique(brief(text)));
  }

  Known known(Operand given, boolean loose) {
    Operand bare = Operands.bare(given);
    String name = name(bare, Operands.name(given).orElse("A"));
    if (bare.rows() < 1 || bare.columns() < 1) {
      throw new InvalidInputException(
          name + " is " + bare.rows() + "×" + bare.columns() + ": it is empty");
    }
    return new Known(name, bare, loose);
  }

  Known known(NdArray array) {
    String name = Operands.name(Storage.flat(array)).orElse("an array");
    if (array.rank() == 3 && array.shape()[2] > 1) {
      throw new InvalidInputException(
          name
              + " is a stack of the shape "
              + Arrays.toString(array.shape())
              + "; take its matrices in a loop, as in sum(f for A in "
              + name
              + ")");
    }
    return known(NdArrays.matrix(name, array), array.rank() == 1);
  }

  /** The value for an atom, which checks its entries itself. */
  Operand named(Expression constant) {
    return (constant instanceof Known known ? known.matrix : of(constant)).named(title(constant));
  }

  boolean isRealNumber(Expression x) {
    return x.constant && x.shape.isNumber() && Realness.isReal(dense(x));
  }

  /** The value of a number that must be real. */
  double number(Expression constant) {
    if (!isRealNumber(constant)) {
      throw new InvalidInputException(
          brief(constant.toString()) + " must be real here; write real(…) for its real part");
    }
    return dense(constant).real(0, 0);
  }

  Dense dense(Expression constant) {
    return ConstantAlgebra.dense(constant, of(constant));
  }

  /** What a product with an expression costs, as a share of what one with a dense matrix would. */
  double density(Expression x) {
    return x.constant && !x.shape.isNumber() ? ConstantAlgebra.entries(of(x)) / x.shape.size() : 1;
  }

  /** The value, which is finite. */
  Operand of(Expression constant) {
    Operand value = values.get(constant.toString());
    if (value == null) {
      value = compute(constant);
      Operands.requireFinite(brief(constant.toString()), value);
      values.put(constant.toString(), value);
    }
    return value;
  }

  private Operand compute(Expression x) {
    if (x instanceof Known known) {
      return known.matrix;
    }
    if (x instanceof Expression.Combination sum
        && x.arguments.stream().allMatch(term -> term.shape.size() == x.shape.size())) {
      return ConstantAlgebra.sum(x, x.arguments.stream().map(this::of).toList(), sum.weights);
    }
    if (x.is(Operation.TRANSPOSE)) {
      return ConstantAlgebra.transpose(of(x.argument()));
    }
    if (x.is(Operation.EMBED)) {
      return ConstantAlgebra.diagonal(dense(x.argument()));
    }
    if (x.is(Operation.PRODUCT)) {
      return product(Chain.of(x));
    }
    if (x.is(Operation.TRACE)) {
      return Storage.operand(trace(Chain.of(x.argument())));
    }
    if (x.is(Operation.TOTAL) && x.argument().squared().isPresent()) {
      Operand entries = of(x.argument().argument());
      return Storage.matrix(ConstantAlgebra.dot(x, entries, entries).real());
    }
    return sparse(x).map(Storage::operand).orElseGet(() -> compiled(x));
  }

  /** The value of a conjugate, a real part or a complex multiple of a sparse matrix. */
  private Optional<Csr> sparse(Expression x) {
    if (x.is(Operation.CONJUGATE) || x.is(Operation.REAL)) {
      return Storage.ifSparse(of(x.argument()))
          .map(a -> x.is(Operation.REAL) ? a.real() : a.conjugate());
    }
    int number = x.argument().shape.isNumber() ? 0 : 1;
    return x.is(Operation.TIMES) && x.arguments.get(number).shape.isNumber()
        ? Storage.ifSparse(of(x.arguments.get(1 - number)))
            .map(a -> ConstantAlgebra.times(dense(x.arguments.get(number)), a))
        : Optional.empty();
  }

  private Operand compiled(Expression x) {
    return Storage.operand(
        Compiler.evaluate(x, this)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        brief(x.toString())
                            + " is undefined: a matrix is singular, or a root or a logarithm meets"
                            + " a negative number")));
  }

  private Operand product(Chain chain) {
    if (chain.coefficient() != 1 || chain.size() == 1) {
      return ConstantAlgebra.sum(
          chain,
          List.of(of(chain.part(0, chain.size()).expression())),
          List.of(chain.coefficient()));
    }
    int split = new Order(chain, this::density).split(0, chain.size());
    Operand right = of(chain.part(split, chain.size()).expression());
    return split == 1
        ? ConstantAlgebra.product(chain, of(chain.get(0).base()), chain.get(0).transposed(), right)
        : ConstantAlgebra.product(chain, of(chain.part(0, split).expression()), false, right);
  }

  /** The trace of a product of constants, which is not formed, as a 1×1 matrix. */
  Dense trace(Chain chain) {
    if (chain.size() < 2) {
      Dense sum =
          chain.size() == 0
              ? Dense.identity(1, 1).scale(chain.rows())
              : ConstantAlgebra.dot(
                  chain, ConstantAlgebra.identity(chain.rows()), of(chain.get(0).base()));
      return (chain.size() > 0 && chain.get(0).transposed() ? sum.conjugate() : sum)
          .scale(chain.coefficient());
    }
    int split = new Order(chain, this::density).splitForDiagonal();
    Chain left = chain.part(0, split);
    Chain right = chain.part(split, chain.size());
    boolean flips = right.size() == 1 && right.get(0).transposed();
    Dense sum =
        ConstantAlgebra.dot(
            chain,
            of((flips ? left : left.transposed()).expression()),
            of((flips ? right.transposed() : right).expression()));
    return (flips ? sum.conjugate() : sum).scale(chain.coefficient());
  }
}
