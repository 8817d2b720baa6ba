package org.stiefel.applications.named;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.Inputs;
import org.stiefel.InvalidInputException;
import org.stiefel.Problem;
import org.stiefel.applications.Dft;
import org.stiefel.applications.MbSub;
import org.stiefel.applications.Occa;
import org.stiefel.applications.Olda;
import org.stiefel.applications.Procrustes;
import org.stiefel.applications.Sep;
import org.stiefel.applications.SumCt;
import org.stiefel.applications.SumTr;
import org.stiefel.applications.ThetaTr;
import org.stiefel.applications.TrCp;
import org.stiefel.applications.Umds;

/** The providers of the named problems. */
public final class Providers {
  private Providers() {}

  /** See {@link Sep}. */
  public static final class SepProvider extends NamedProblem {
    public SepProvider() {
      super("sep", "A", "tr(P'AP): the eigenvectors with the largest eigenvalues");
    }

    @Override
    Problem build(Inputs inputs) {
      return Problem.maximize(Sep.objective(inputs.matrix("A")));
    }
  }

  /** See {@link Olda}. */
  public static final class OldaProvider extends NamedProblem {
    public OldaProvider() {
      super("olda", "A B", "tr(P'AP) / tr(P'BP): orthogonal discriminant analysis");
    }

    @Override
    Problem build(Inputs inputs) {
      return Problem.maximize(Olda.objective(inputs.matrix("A"), inputs.matrix("B")));
    }
  }

  /** See {@link Occa}. */
  public static final class OccaProvider extends NamedProblem {
    public OccaProvider() {
      super("occa", "D B", "tr(P'D) / sqrt(tr(P'BP)): one side of orthogonal CCA");
    }

    @Override
    Problem build(Inputs inputs) {
      return Occa.problem(inputs.matrix("D"), inputs.matrix("B"));
    }
  }

  /** See {@link ThetaTr}. */
  public static final class ThetaTrProvider extends NamedProblem {
    public ThetaTrProvider() {
      super("theta-tr", "A B D theta", "tr(P'AP + P'D) / tr(P'BP)^theta");
    }

    @Override
    Problem build(Inputs inputs) {
      return ThetaTr.problem(
          inputs.matrix("A"), inputs.matrix("B"), inputs.matrix("D"), inputs.number("theta"));
    }
  }

  /** See {@link MbSub}. */
  public static final class MbSubProvider extends NamedProblem {
    public MbSubProvider() {
      super("mbsub", "A D", "tr(P'AP + P'D): the subproblem of MAXBET");
    }

    @Override
    Problem build(Inputs inputs) {
      return MbSub.problem(inputs.matrix("A"), inputs.matrix("D"));
    }
  }

  /** See {@link Procrustes}. */
  public static final class ProcrustesProvider extends NamedProblem {
    public ProcrustesProvider() {
      super("procrustes", "C B", "|CP - B|^2, minimized: orthogonal least squares");
    }

    @Override
    Problem build(Inputs inputs) {
      return Procrustes.problem(inputs.matrix("C"), inputs.matrix("B"));
    }
  }

  /** See {@link SumTr}. */
  public static final class SumTrProvider extends NamedProblem {
    public SumTrProvider() {
      super("sumtr", "A B C", "tr(P'AP) / tr(P'BP) + tr(P'CP)");
    }

    @Override
    Problem build(Inputs inputs) {
      return Problem.maximize(
          SumTr.objective(inputs.matrix("A"), inputs.matrix("B"), inputs.matrix("C")));
    }
  }

  /** See {@link SumCt}. */
  public static final class SumCtProvider extends NamedProblem {
    public SumCtProvider() {
      super("sumct", "A1 D1 A2 D2 ...", "the sum of tr(Pi'AiPi + Pi'Di) over column blocks Pi");
    }

    @Override
    List<String> required(Inputs inputs) {
      return series(inputs, "A", "D");
    }

    @Override
    Problem build(Inputs inputs) {
      return SumCt.problem(matrices(inputs, "A"), matrices(inputs, "D"));
    }
  }

  /** See {@link TrCp}. */
  public static final class TrCpProvider extends NamedProblem {
    public TrCpProvider() {
      super("trcp", "A1 A2 ... phi", "phi(tr(P'A1P), tr(P'A2P), ...), phi a composer's name");
    }

    @Override
    List<String> required(Inputs inputs) {
      List<String> names = new ArrayList<>(series(inputs, "A"));
      names.add("phi");
      return names;
    }

    @Override
    Problem build(Inputs inputs) {
      return Problem.maximize(TrCp.objective(inputs.word("phi"), matrices(inputs, "A")));
    }
  }

  /** See {@link Umds}. */
  public static final class UmdsProvider extends NamedProblem {
    public UmdsProvider() {
      super("umds", "A1 A2 ...", "the sum of |P'AiP|^2: uniform multidimensional scaling");
    }

    @Override
    List<String> required(Inputs inputs) {
      return series(inputs, "A");
    }

    @Override
    Problem build(Inputs inputs) {
      return Problem.maximize(Umds.objective(matrices(inputs, "A")));
    }
  }

  /** See {@link Dft}. */
  public static final class DftProvider extends NamedProblem {
    public DftProvider() {
      super(
          "dft",
          "A [V or L] [hartree] [exchange]",
          "tr(P'AP) + hartree/2 r'Vr + exchange sum(r^(4/3)), r = diag(PP'), V = inv(L)");
    }

    @Override
    List<String> required(Inputs inputs) {
      return List.of("A");
    }

    @Override
    List<String> optional() {
      return List.of("V", "L", "hartree", "exchange");
    }

    @Override
    Problem build(Inputs inputs) {
      if (inputs.has("V") && inputs.has("L")) {
        throw new InvalidInputException("dft takes V or its inverse L, not both");
      }
      double hartree = weight(inputs, "hartree");
      Dft model = Dft.of(inputs.matrix("A")).withExchange(weight(inputs, "exchange"));
      if (inputs.has("V")) {
        model = model.withHartree(hartree, inputs.matrix("V"));
      } else if (inputs.has("L")) {
        model = model.withInverseHartree(hartree, inputs.matrix("L"));
      } else {
        model = model.withHartree(hartree);
      }
      return Problem.maximize(model.objective());
    }

    private static double weight(Inputs inputs, String name) {
      return inputs.has(name) ? inputs.number(name) : 0;
    }
  }
}
