/** Findings written as a summary in plain text, or as a page. Not part of the API. */
package io.smal.cli.report;
