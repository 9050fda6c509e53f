package io.hivefs.security;

/** Bytes are no SID or security descriptor, or text is no SID or SDDL. */
public final class SecurityFormatException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** The index of the byte or character. */
  private final int position;

  SecurityFormatException(String what, int position, String expected) {
    super("malformed " + what + " at position " + position + ": expected " + expected);
    this.position = position;
  }

  /** Returns the index of the byte or character at which the fault lies. */
  public int position() {
    return position;
  }
}
