/**
 * Numbers, names and JSON as text, and the library's advice in terms of flags. Not part of the API.
 */
package io.smal.cli.text;
