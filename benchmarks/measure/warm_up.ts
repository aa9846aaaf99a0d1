/** Pays the costs that a process pays once, so that the first method to be timed is not charged for them. */
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import { type Method, runMethod } from "../../src/problems/method.ts";
import { kindOf } from "../kinds/catalogue.ts";

/** A product of this order is shared among the threads, which starts them. */
const THREADED_ORDER = 400;

const warm = new WeakSet<Method>();
let threadsStarted = false;

/** Starts the threads, and has each method's code compiled on a small problem. */
export async function warmUp(methods: readonly Method[]): Promise<void> {
  if (!threadsStarted) multiply(DenseMatrix.identity(THREADED_ORDER), DenseMatrix.identity(THREADED_ORDER));
  threadsStarted = true;
  for (const method of methods) {
    if (warm.has(method)) continue;
    warm.add(method);
    const kind = kindOf(method), request = kind.eigenvalues === "some" ? { count: 4 } : {};
    // A method that throws here will do so again on the real problem, where it is recorded.
    await runMethod(method, kind.sample(), request).catch(() => {});
  }
}
