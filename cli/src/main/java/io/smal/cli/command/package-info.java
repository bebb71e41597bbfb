/**
 * The commands, each of which reads its input, solves, and returns its findings. Not part of the
 * API.
 */
package io.smal.cli.command;
