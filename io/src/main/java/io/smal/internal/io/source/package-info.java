/** An open input, what its readers are told, and how they refuse it. Not part of the API. */
package io.smal.internal.io.source;
