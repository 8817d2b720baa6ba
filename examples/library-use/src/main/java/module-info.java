/** A program that uses Stiefel as a library. */
module org.example.tour {
  requires org.stiefel.atoms.trace;
  requires org.stiefel.engine;
}
