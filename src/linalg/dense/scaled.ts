/** Complex numbers with an exponent of their own, for products that leave the range of doubles. */
import { abs, divide, plus, times } from "../complex.ts";
import type { Complex } from "../field.ts";

/** `mantissa` times 2 to the power `exponent`. A mantissa that is zero, infinite or NaN has the exponent 0. */
export interface Scaled {
  /** The larger of its two parts lies between 1 and 2 in magnitude. */
  readonly mantissa: Complex;
  /** A whole number, which may lie far outside the range of a double's exponent. */
  readonly exponent: number;
}

const bits = new DataView(new ArrayBuffer(8));
const MOST_EXPONENT = 1022;

/** The exponent of a double, kept within the range in which a power of two and its inverse are both normal. */
export function exponentOf(value: number): number {
  bits.setFloat64(0, value);
  return Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, (bits.getUint16(0) >> 4 & 0x7ff) - 1023));
}

/** 2 to an integer power from -1022 to 1023, exactly. */
export function powerOfTwo(exponent: number): number {
  bits.setUint32(0, exponent + 1023 << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** The larger magnitude of the two parts, which is within a factor of 1.42 of the modulus. */
export function largerPart({ re, im }: Complex): number {
  return Math.max(Math.abs(re), Math.abs(im));
}

/** `value` times 2 to the power `exponent`. */
export function scaled(value: Complex, exponent = 0): Scaled {
  const size = largerPart(value);
  if (size === 0 || !Number.isFinite(size)) return { mantissa: value, exponent: 0 };
  if (size >= 1 && size < 2) return { mantissa: value, exponent };
  const shift = exponentOf(size);
  const unit = powerOfTwo(-shift), mantissa = { re: value.re * unit, im: value.im * unit };
  return Math.abs(shift) < MOST_EXPONENT
    ? { mantissa, exponent: exponent + shift }
    : scaled(mantissa, exponent + shift);
}

/** a b, for finite numbers. */
export function scaledProduct(a: Scaled, b: Scaled): Scaled {
  return scaled(times(a.mantissa, b.mantissa), a.exponent + b.exponent);
}

/** a / b, for finite numbers. */
export function scaledQuotient(a: Scaled, b: Scaled): Scaled {
  return scaled(divide(a.mantissa, b.mantissa), a.exponent - b.exponent);
}

/** a + b, for finite numbers. */
export function scaledSum(a: Scaled, b: Scaled): Scaled {
  if (largerPart(a.mantissa) === 0) return b;
  if (largerPart(b.mantissa) === 0) return a;
  if (a.exponent < b.exponent) return scaledSum(b, a);
  const unit = powerOfTwo(Math.max(-MOST_EXPONENT, b.exponent - a.exponent));
  return scaled(plus(a.mantissa, times(b.mantissa, unit)), a.exponent);
}

/** The nearest ordinary number, which may overflow or underflow. */
export function unscaled({ mantissa, exponent }: Scaled): Complex {
  const step = Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, exponent));
  const unit = powerOfTwo(step), value = { re: mantissa.re * unit, im: mantissa.im * unit };
  return step === exponent ? value : unscaled({ mantissa: value, exponent: exponent - step });
}

/** The logarithm of the modulus to base 2: a key that sorts by modulus over any range. */
export function log2Modulus({ mantissa, exponent }: Scaled): number {
  return exponent + Math.log2(abs(mantissa));
}
