package io.smal.cli.findings;

import io.smal.cli.text.JsonText;
import io.smal.model.Role;
import io.smal.model.Sweep;
import java.util.Map;

/**
 * A setting that a search varies.
 *
 * @param falls whether its values fall from the tightest to the loosest
 */
public record Varied(String label, boolean falls, Map<String, Object> json) {
  public static Varied of(Sweep sweep) {
    return new Varied(
        sweep.measure().name() + " " + sweep.role(),
        sweep.role() == Role.PENALTY,
        JsonText.object("measure", sweep.measure().name(), "role", sweep.role()));
  }

  public static Varied parameter(String name) {
    return new Varied(name, false, JsonText.object("parameter", name));
  }
}
