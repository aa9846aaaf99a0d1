/** The example of Gerds (2017, section 5), and the runs that several claims share. */
import { logKernel } from "../../../datasets/integral_operators.ts";
import { combinedDenseAmls, denseAmls } from "../../../src/reduction/integral/dense_amls.ts";
import { type ErrorRatios, errorRatios } from "../../../src/reduction/integral/error_ratio.ts";
import { integralFullQr, integralLanczos } from "../../../src/reduction/integral/solvers.ts";
import { once } from "../../claim.ts";

export const example = once(() => logKernel(200));
export const discrete = once(() => integralFullQr(example(), { count: 20 }));
export const plain = once(() => denseAmls(example(), { modes: 5, count: 10 }));
export const combined = once(() => combinedDenseAmls(example(), { modes: 5, count: 20 }));

/** The paper takes these for the eigenvalues of the operator. */
const fine = once(() => integralLanczos(logKernel(5000), { count: 20 }));

/** The columns of the paper's tables for a result on the example. */
export function tableOf({ eigenvalues }: { eigenvalues: readonly number[] }): ErrorRatios {
  return errorRatios(eigenvalues, discrete().eigenvalues, fine().eigenvalues);
}

/** "j = 1", "j = 2", ... */
export function numbered(count: number): string[] {
  return Array.from({ length: count }, (_, j) => `j = ${j + 1}`);
}
