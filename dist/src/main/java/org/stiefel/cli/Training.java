package org.stiefel.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.stiefel.cli.command.Cli;
import org.stiefel.cli.process.Host;
import org.stiefel.data.Table;
import org.stiefel.formats.Formats;
import org.stiefel.matrix.Matrix;
import org.stiefel.matrix.SparseMatrix;

/**
 * Runs typical commands on made-up files in the working directory. The image's build records the
 * classes and lambdas that they load, and archives them so that users' runs start quickly.
 */
public final class Training {
  private static final List<String> COMMANDS =
      List.of(
          "--version",
          "solve --help",
          "list",
          "check quad",
          "explain quad(A)+lin(D)^2 A=A.npy D=D.npy",
          "solve sep A=A.npy -k 4 --start D.npy --max-time 60 -o P.npy --json",
          "solve olda A=A.npy B=B.npy -k 4 -o P.csv --history history.csv",
          "solve quad(A)+lin(D) A=a.csv D=d.csv --metric b.csv --restarts 4",
          "solve occa D=D.npy B=B.npy --max-iter 60",
          "solve umds A1=A.npy A2=B.npy -k 4",
          "solve sumct A1=A.npy D1=D.npy A2=B.npy D2=D.npy --max-iter 60",
          "solve theta-tr A=A.npy B=B.npy D=D.npy theta=0.5 --max-iter 60",
          "solve mbsub A=A.npy D=D.npy",
          "solve maxbet S=a.csv blocks=5,4,3 -k 2",
          "solve dft A=S.mtx hartree=-1 -k 4 --max-iter 30",
          "solve sep A=S.mtx -k 4",
          "solve sumsq(A@P)-l1(P) A=A.npy -k 3 --max-iter 30",
          "solve quad(A)/quad(B)-l21(P)+min(quad(A),quad(B)) A=A.npy B=B.npy -k 2 --max-iter 12",
          "solve sep A=K.mtx --minimize -k 4",
          "solve sep A=S.npz --metric M.npz -k 4",
          "solve sep A=S.npz --metric lumped.npz -k 4",
          "solve dft A=S.npz L=M.npz hartree=-1 -k 4 --max-iter 3",
          "solve quad(A,cols=1)+2*quad(A,cols=2) A=A.npy -k 2",
          "solve procrustes C=A.npy B=D.npy --max-iter 20",
          "solve procrustes C=X.npy B=X.npy --max-iter 1",
          "solve mbsub A=A.npy D=D.npy --solver lbfgs --max-iter 20",
          "explain trace(P.T@A@P)+logdet(P.T@B@P) A=a.csv B=b.csv -k 2",
          "solve sum(logcosh(X@P))-sumsq(colsum((X@P).^2)) X=X.npy -k 60 --max-iter 5",
          "solve sum(sumsq(diag(P.T@A@P))\tfor\tA\tin\tS) S=stack.npz -k 12 --proper",
          "solve sum((X@P).^4)/2+sum(sumsq(P.T@A@P)\tfor\tA\tin\tS) X=a.csv S=stack.npz -k 3"
              + " --max-iter 9",
          "solve sumsq(A@P@N-D) A=A.npy N=N.npy D=D.npy --minimize --max-iter 60",
          "solve trace(P.T@A@P+P.T@D)/trace(P.T@B@P) A=A.npy B=B.npy D=D.npy --max-iter 5",
          "solve trace(U.T@X@V)+sumsq(U.T@X@V) X=d.csv --unknowns U,V -k 2 -o both.npz",
          "fit olda table.csv --label label -k 2 -o model.json --report report.html",
          "fit olda X.npy --labels y.npy -k 2 --ridge 1e-3 --standardize --json",
          "fit olsr table.csv --label label -k 2",
          "fit occa X.npy table.csv --ignore label -k 2 --max-iter 20",
          "fit olda table.csv --label label --metric total --cv 3",
          "predict model.json table.csv --label label -o classes.csv",
          "transform model.json table.csv -o scores.csv");

  private Training() {}

  /** Fails if a command does, so that a broken image is never installed. */
  public static void main(String[] arguments) {
    Main.prepare(List.of());
    writeInputs();
    Main.prepare(List.of("A=A.npy", "S=S.mtx"));
    Host host =
        new Host(
            new PrintWriter(Writer.nullWriter()),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            false,
            List.of(Path.of(".")),
            Host.ofProcess().interrupts());
    for (String command : COMMANDS) {
      if (Cli.run(host, command.split(" ", -1)) > 1) {
        throw new IllegalStateException("this command failed: stiefel " + command);
      }
    }
  }

  private static void writeInputs() {
    Formats formats = Formats.load();
    SplittableRandom random = new SplittableRandom(1);
    formats.write(covariance(400, random), Path.of("A.npy"));
    formats.write(covariance(400, random), Path.of("B.npy"));
    formats.write(gaussian(400, 4, random), Path.of("D.npy"));
    formats.write(covariance(12, random), Path.of("a.csv"));
    formats.write(covariance(12, random), Path.of("b.csv"));
    formats.write(gaussian(12, 3, random), Path.of("d.csv"));
    formats.write(covariance(4, random), Path.of("N.npy"));
    Map<String, Matrix> stack = new TreeMap<>();
    IntStream.range(0, 10).forEach(i -> stack.put("S" + i, covariance(12, random)));
    formats.write(stack, Path.of("stack.npz"));
    List<String> names = List.of("a", "b", "c", "d");
    List<String> classes = random.ints(900, 0, 3).mapToObj(names::get).toList();
    formats.write(Table.of(names, gaussian(900, 4, random), classes), Path.of("table.csv"));
    formats.write(gaussian(900, 200, random), Path.of("X.npy"));
    formats.write(Matrix.of(900, 1, (i, j) -> i % 3), Path.of("y.npy"));
    formats.write(gridLaplacian(60), Path.of("S.mtx"));
    formats.write(gridLaplacian(30), Path.of("S.npz"));
    formats.write(masses(900, 1), Path.of("M.npz"));
    formats.write(masses(900, 0), Path.of("lumped.npz"));
    formats.write(penalizedBeam(500), Path.of("K.mtx"));
  }

  private static Matrix gaussian(int rows, int columns, SplittableRandom random) {
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  /** Ill-conditioned, as real data is, so that the preconditioners run too. */
  private static Matrix covariance(int order, SplittableRandom random) {
    Matrix samples = Matrix.of(2 * order, order, (i, j) -> random.nextGaussian() / (1 + j));
    return samples.transposeTimes(samples);
  }

  /** Stiff and graded, so that the sparse factorization and the rounding floor run too. */
  private static SparseMatrix penalizedBeam(int order) {
    double[] stencil = {6, -4, 1};
    SparseMatrix.Builder beam = SparseMatrix.builder(order, order).add(0, 0, 1e12);
    for (int i = 0; i < order; i++) {
      for (int j = Math.max(0, i - 2); j < Math.min(order, i + 3); j++) {
        beam.add(i, j, stencil[Math.abs(i - j)]);
      }
    }
    return beam.build();
  }

  private static SparseMatrix masses(int order, int bandwidth) {
    SparseMatrix.Builder masses = SparseMatrix.builder(order, order);
    for (int i = 0; i < order; i++) {
      for (int j = Math.max(0, i - bandwidth); j <= Math.min(order - 1, i + bandwidth); j++) {
        masses.add(i, j, i == j ? 4 : 1);
      }
    }
    return masses.build();
  }

  private static SparseMatrix gridLaplacian(int side) {
    int order = side * side;
    SparseMatrix.Builder laplacian = SparseMatrix.builder(order, order);
    for (int i = 0; i < order; i++) {
      laplacian.add(i, i, -4);
      if (i % side > 0) {
        laplacian.add(i, i - 1, 1).add(i - 1, i, 1);
      }
      if (i >= side) {
        laplacian.add(i, i - side, 1).add(i - side, i, 1);
      }
    }
    return laplacian.build();
  }
}
