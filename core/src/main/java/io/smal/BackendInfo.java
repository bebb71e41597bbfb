package io.smal;

/**
 * One backend, as found on this machine.
 *
 * @param name what {@link Solver#withBackend} takes
 * @param usable whether it can run here
 * @param detail the engine and hardware, or else why it cannot run and what to do
 */
public record BackendInfo(String name, boolean usable, String detail) {}
