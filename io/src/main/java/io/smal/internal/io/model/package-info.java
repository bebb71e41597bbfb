/** The files of models and of paths. Not part of the API. */
package io.smal.internal.io.model;
