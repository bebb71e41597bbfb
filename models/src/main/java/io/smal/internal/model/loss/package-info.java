/** The families of losses, and rows as they read them. Not part of the API. */
package io.smal.internal.model.loss;
