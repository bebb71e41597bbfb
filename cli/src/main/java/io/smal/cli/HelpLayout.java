package io.smal.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lists a command's options under the names of their mixins. Picocli's own groups would give
 * headings too, but a repeated option restarts its group, and silently drops the others.
 */
final class HelpLayout implements CommandLine.IHelpSectionRenderer {
  static final String DATA = "Data";
  static final String MODEL = "Model";
  static final String FOLDS = "Cross-validation";
  static final String FORMAT = "File format, if it is not detected";
  static final String SOLVER = "Solver";
  static final String SCHEDULE = "Schedule";
  static final String OUTPUT = "Output";

  private HelpLayout() {}

  static void apply(CommandLine parser) {
    parser.setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(28);
    parser.setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    for (CommandLine command : parser.getSubcommands().values()) {
      command
          .getCommandSpec()
          .usageMessage()
          .abbreviateSynopsis(true)
          .sortOptions(false)
          .synopsisHeading("%nUsage: ")
          .descriptionHeading("%n")
          .parameterListHeading("%n")
          .sectionMap()
          .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, new HelpLayout());
    }
  }

  @Override
  public String render(CommandLine.Help help) {
    List<OptionSpec> own = new ArrayList<>(help.commandSpec().options());
    StringBuilder shared = new StringBuilder();
    for (String heading : List.of(DATA, MODEL, FOLDS, FORMAT, SOLVER, SCHEDULE, OUTPUT)) {
      CommandSpec mixin = help.commandSpec().mixins().get(heading);
      if (mixin != null) {
        own.removeAll(mixin.options());
        shared.append(help.createHeading("%n%s:%n", heading));
        shared.append(help.optionListExcludingGroups(mixin.options()));
      }
    }
    return help.optionListExcludingGroups(own) + shared;
  }
}
