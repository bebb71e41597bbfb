/** ND4J arrays as data. */
package io.smal.nd4j;
