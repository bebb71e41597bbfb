/** The command line. Its flags and output are the promise: no class here is for other programs. */
package io.smal.cli;
