/** What a command found: its facts, tables, plots and JSON. Not part of the API. */
package io.smal.cli.findings;
