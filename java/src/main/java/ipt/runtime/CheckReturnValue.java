package ipt.runtime;

/**
 * Marks a class whose methods return changed copies. Error Prone knows the annotation by its name,
 * and refuses a call that drops what is returned.
 */
public @interface CheckReturnValue {}
