package io.smal.cli.command;

import io.smal.cli.option.HelpLayout;
import io.smal.cli.option.LossOptions;
import io.smal.cli.terminal.Job;
import io.smal.io.ReadOptions;
import picocli.CommandLine.Mixin;

/** A command that minimises a loss of the user's choice. */
abstract class RegressionCommand extends LinearCommand {
  @Mixin(name = HelpLayout.LOSS)
  LossOptions loss = new LossOptions();

  @Override
  final boolean isJoint() {
    return loss.joint;
  }

  @Override
  final ReadOptions readOptions(Job job) {
    return loss.columns.applyTo(super.readOptions(job));
  }
}
