package io.smal.cli.option;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Lists the options that most people need, then the examples, and then the other options under the
 * names of their mixins. Picocli's own groups would give headings too, but a repeated option
 * restarts its group, and silently drops the others.
 */
public final class HelpLayout implements CommandLine.IHelpSectionRenderer {
  public static final String DATA = "Data";
  public static final String LOSS = "Classes, counts, several targets and survival";
  public static final String MODEL = "Model";
  public static final String FOLDS = "Cross-validation";
  public static final String FORMAT = "File format, if it is not detected";
  public static final String SOLVER = "Solver";
  public static final String SCHEDULE = "The paper's schedules, for study";
  public static final String OUTPUT = "Output";

  private static final List<String> HEADINGS =
      List.of(DATA, MODEL, LOSS, FOLDS, OUTPUT, FORMAT, SOLVER, SCHEDULE);

  /**
   * What a first fit, path or cross-validation needs. Other commands lead with their own options.
   */
  private static final List<String> FIRST_FOR_REGRESSION =
      List.of(
          "--target",
          "--loss",
          "--budget",
          "--penalty",
          "--standardize",
          "--ignore",
          "--encode",
          "--drop-missing",
          "--folds",
          "--metric",
          "--out",
          "--report");

  private HelpLayout() {}

  static void apply(CommandLine parser) {
    parser.setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(28);
    parser.setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    for (CommandLine command : parser.getSubcommands().values()) {
      UsageMessageSpec usage = command.getCommandSpec().usageMessage();
      usage
          .abbreviateSynopsis(true)
          .sortOptions(false)
          .synopsisHeading("%nUsage: ")
          .descriptionHeading("%n")
          .parameterListHeading("%n");
      usage.sectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new HelpLayout());
      usage.sectionMap().remove(UsageMessageSpec.SECTION_KEY_FOOTER);
    }
  }

  @Override
  public String render(CommandLine.Help help) {
    CommandSpec command = help.commandSpec();
    List<OptionSpec> first =
        command.mixins().containsKey(LOSS)
            ? FIRST_FOR_REGRESSION.stream()
                .map(command::findOption)
                .filter(Objects::nonNull)
                .toList()
            : List.of();
    List<OptionSpec> own = new ArrayList<>(command.options());
    StringBuilder shared = new StringBuilder();
    for (String heading : HEADINGS) {
      CommandSpec mixin = command.mixins().get(heading);
      if (mixin != null) {
        own.removeAll(mixin.options());
        List<OptionSpec> rest = new ArrayList<>(mixin.options());
        rest.removeAll(first);
        shared.append(help.createHeading("%n%s:%n", heading));
        shared.append(help.optionListExcludingGroups(rest));
      }
    }
    own.addAll(0, first);
    return help.optionListExcludingGroups(own) + help.footer() + shared;
  }
}
