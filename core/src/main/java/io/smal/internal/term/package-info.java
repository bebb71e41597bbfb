/** Terms, as they are described and as the solver works on them. Not part of the API. */
package io.smal.internal.term;
