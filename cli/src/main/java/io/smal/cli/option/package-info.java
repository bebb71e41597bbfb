/** The groups of options that commands share, and the layout of their help. Not part of the API. */
package io.smal.cli.option;
