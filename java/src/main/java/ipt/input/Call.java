package ipt.input;

import ipt.runtime.Bundle;
import ipt.runtime.Options;

/** What a front end has sent for one call of the user's, which may take several operations. */
public final class Call {
  private final Language language;
  private final Bundle root;
  private Plan plan;
  private CompleteRows completeRows;

  public Call(Language language, Bundle root) {
    this.language = language;
    this.root = root;
  }

  public Language language() {
    return language;
  }

  public Bundle root() {
    return root;
  }

  public Options options() {
    return new Options(root.child("options"));
  }

  /** Names the one test that is called; empty for a comparison or a simulation. */
  String test() {
    return root.has("test") ? root.text("test") : "";
  }

  DesignReader design() {
    return new DesignReader(new Options(root.child("design")));
  }

  public Plan plan() {
    if (plan == null) {
      plan = new Plan(this);
    }
    return plan;
  }

  public CompleteRows completeRows() {
    if (completeRows == null) {
      completeRows = new CompleteRows(this);
    }
    return completeRows;
  }
}
