/** What the Python package cannot do quickly across the boundary: loops, and calls in a solve. */
package io.smal.internal.python;
