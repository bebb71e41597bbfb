package io.smal.internal.cuda;

import jcuda.driver.CUdeviceptr;

/** A place in device memory. Unlike JCuda's pointer it shows its value, which a struct needs. */
final class Address extends CUdeviceptr {
  /** A null pointer, until an allocation fills it in. */
  Address() {}

  private Address(Address base, long bytes) {
    super(base, bytes);
  }

  Address plusBytes(long bytes) {
    return new Address(this, bytes);
  }

  Address plusDoubles(long count) {
    return plusBytes(count * Double.BYTES);
  }

  long value() {
    return getNativePointer() + getByteOffset();
  }
}
