/** The rate at which a reduction's error falls with its size. */
import { type Case, type ConvergenceFit, type FinishedCase, isFinished } from "../record/schema.ts";
import { fitPowerLaw } from "./power_law.ts";

/** The size of an interface that every run keeps whole. It adds to the order, and takes nothing from the error. */
function fixedInterface(runs: readonly FinishedCase[]): number {
  const [size, ...others] = new Set(
    runs.map(({ details = {} }) => "interfaceModes" in details ? undefined : details.interfaceSize),
  );
  return typeof size === "number" && others.length === 0 ? size : 0;
}

/** Fits worstError = coefficient * (reducedOrder - offset)^-rate to a method's complete cases above `errorFloor`. */
export function fitConvergence(
  method: string,
  cases: readonly Case[],
  errorFloor: number,
): ConvergenceFit | undefined {
  const runs = cases.filter(isFinished).filter(({ method: id, status, reducedOrder, worstError = 0 }) =>
    id === method && status === "converged" && reducedOrder && worstError > errorFloor
  );
  // Settings that arrive at one size count once, with the worst of their errors.
  const offset = fixedInterface(runs), errorAt = new Map<number, number>();
  for (const { reducedOrder = 0, worstError = 0 } of runs) {
    if (reducedOrder > offset) {
      errorAt.set(reducedOrder, Math.max(worstError, errorAt.get(reducedOrder) ?? 0));
    }
  }
  const orders = [...errorAt.keys()].sort((a, b) => a - b);
  const law = fitPowerLaw(orders.map((order) => ({ x: order - offset, y: errorAt.get(order)! })));
  return law &&
    { method, rate: -law.exponent, coefficient: law.coefficient, rSquared: law.rSquared, orders, offset };
}
