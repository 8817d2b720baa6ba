package org.stiefel.engine.tape;

/** |x| from |x|². At 0 its derivatives are taken as 0. */
public record ModulusRoot() implements Elementary {
  @Override
  public boolean apply(Chunk chunk) {
    for (int i = 0; i < chunk.length; i++) {
      double square = chunk.x[i];
      chunk.value[i] = Math.sqrt(square);
      chunk.first[i] = square == 0 ? 0 : 0.5 / chunk.value[i];
      chunk.second[i] = square == 0 ? 0 : -0.5 * chunk.first[i] / square;
    }
    return true;
  }

  @Override
  public double price() {
    return 100;
  }
}
