package org.stiefel.formats.table;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stiefel.data.Batch;
import org.stiefel.data.Table;
import org.stiefel.data.TableOptions;
import org.stiefel.formats.io.Failures;
import org.stiefel.formats.io.Source;
import org.stiefel.matrix.Matrix;
import org.stiefel.rows.GuessedNames;

/** A table that reads its file anew on every pass. */
public final class FileTable implements Table, GuessedNames {
  private final String name;
  private final Grid grid;
  private final Selection selection;
  private final Gaps.Policy policy;
  private final List<String> columns;

  /** Whether the columns are features that the user chose, by not ignoring them. */
  private final boolean ownChoice;

  private volatile List<String> findings = List.of();

  private FileTable(
      String name, Grid grid, Selection selection, Gaps.Policy policy, boolean ownChoice) {
    this.name = name;
    this.grid = grid;
    this.selection = selection;
    this.policy = policy;
    this.ownChoice = ownChoice;
    this.columns = selection.names();
  }

  /** The table that these options take from a grid. */
  public static Table of(Source source, Grid grid, TableOptions options) {
    Selection selection = Selection.of(grid.heading(), options);
    Gaps.Policy policy =
        options.distances() && !options.dropMissing()
            ? Gaps.Policy.REFUSE_MATRIX
            : Gaps.policy(options.dropMissing());
    return new FileTable(source.toString(), grid, selection, policy, !options.distances());
  }

  /** All the numbers of a grid. */
  static Matrix matrix(Source source, Grid grid) {
    Selection selection = Selection.of(grid.heading(), TableOptions.defaults());
    return new FileTable(source.toString(), grid, selection, Gaps.Policy.REFUSE_MATRIX, false)
        .toMatrix();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public boolean hasHeader() {
    return grid.heading().named();
  }

  @Override
  public boolean hasLabels() {
    return selection.hasLabel();
  }

  @Override
  public boolean hasRowNames() {
    return selection.hasRowNames();
  }

  @Override
  public boolean namesAreGuessed() {
    return hasRowNames() && !grid.heading().spare().contains(selection.rowNames);
  }

  @Override
  public List<String> notices() {
    return Stream.concat(grid.heading().notices().stream(), findings.stream())
        .map(notice -> name + ": " + notice)
        .toList();
  }

  @Override
  public Table select(List<String> names) {
    return Failures.reading(
        name, () -> new FileTable(name, grid, selection.select(names), policy, false));
  }

  @Override
  public Matrix toMatrix() {
    return Failures.reading(name, Table.super::toMatrix);
  }

  @Override
  public Cursor open() {
    return Failures.reading(name, FileCursor::new);
  }

  private final class FileCursor implements Cursor {
    private final Gaps gaps = new Gaps(policy);
    private final RowCounters counters = new RowCounters(grid.heading(), selection);
    private final Grid.Pass pass;
    private long rows;

    FileCursor() throws IOException {
      pass = grid.open(selection, gaps);
    }

    @Override
    public @Nullable Batch next() {
      return Failures.reading(name, this::advance).orElse(null);
    }

    private Optional<Batch> advance() throws IOException {
      for (Batch batch = pass.next(); batch != null; batch = pass.next()) {
        if (batch.values().rows() > 0) {
          rows += batch.values().rows();
          if (ownChoice) {
            counters.add(batch);
          }
          return Optional.of(batch);
        }
      }
      findings = Stream.concat(gaps.finish(rows).stream(), counters.notices().stream()).toList();
      return Optional.empty();
    }

    @Override
    public void close() {
      Failures.reading(
          name,
          () -> {
            pass.close();
            return this;
          });
    }
  }
}
