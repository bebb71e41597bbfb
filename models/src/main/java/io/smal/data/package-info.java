/** Data sets: features, a response and row weights, and the schema that a model remembers. */
package io.smal.data;
