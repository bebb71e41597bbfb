/**
 * The process and its terminal: streams, progress, notes, signals and exit codes. Not part of the
 * API.
 */
package io.smal.cli.terminal;
