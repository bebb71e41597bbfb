/** What can be proved of a point, and the polish that makes it exact. Not part of the API. */
package io.smal.internal.certificate;
