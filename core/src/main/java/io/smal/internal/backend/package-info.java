/** What an engine must offer the solver, and a plain one that does. Not part of the API. */
package io.smal.internal.backend;
