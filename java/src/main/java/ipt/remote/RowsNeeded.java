package ipt.remote;

/**
 * Sums will not do. A small table is then fetched, and for a large one the message is the error.
 * Bad values go this way too, so that a small table gets the message that points to a row.
 */
final class RowsNeeded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  RowsNeeded(String message) {
    super(message);
  }
}
