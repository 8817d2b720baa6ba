package org.stiefel.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.stiefel.engine.AtomVerdict;
import org.stiefel.engine.Stiefel;
import org.stiefel.spi.AtomicFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description = "Test an atom's gradient and declarations at seeded random points.")
final class CheckCommand implements Action {
  @Parameters(paramLabel = "ATOM", description = "The atoms to test (default: all).")
  List<String> names = new ArrayList<>();

  @Mixin EngineOptions engine = new EngineOptions();

  @Override
  public ExitStatus run(Context context) {
    Stiefel stiefel = engine.load(context);
    List<AtomicFunction> atoms =
        names.isEmpty()
            ? stiefel.services(AtomicFunction.class)
            : names.stream().map(name -> stiefel.service(AtomicFunction.class, name)).toList();
    List<AtomVerdict> verdicts = atoms.stream().map(Stiefel::check).toList();
    verdicts.forEach(context.out()::print);
    return verdicts.stream().allMatch(AtomVerdict::passed)
        ? ExitStatus.SUCCESS
        : ExitStatus.FELL_SHORT;
  }
}
