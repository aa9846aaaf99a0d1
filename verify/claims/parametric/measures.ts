/** What the claims on parametric models share. */
import type { ModalResult } from "../../../src/problems/result.ts";
import { worstRelativeError } from "../measures.ts";

/** The modes alone, without the forced response that the datasets ask for. */
export const MODES_ONLY = { frequenciesHz: [] } as const;

/** The relative error of each frequency. */
export function frequencyErrors({ frequenciesHz }: ModalResult, truth: ModalResult): number[] {
  return truth.frequenciesHz.map((exact, j) => frequenciesHz[j] / exact - 1);
}

/** The largest of them in modulus. */
export function worstError(result: ModalResult, truth: ModalResult): number {
  return worstRelativeError(result.frequenciesHz, truth.frequenciesHz);
}

/** 1 if the answer was marked void and has a negative eigenvalue, else 0. */
export function isIndefinite({ converged, eigenvalues }: ModalResult): number {
  return Number(!converged && eigenvalues[0] < 0);
}
