/** Linear systems to be reduced in the H2 norm. */
import { InputError } from "../src/errors.ts";
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { lti, type LtiProblem, type TransferFunction } from "../src/problems/lti.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { tridiagonal } from "./tridiagonal.ts";

/** The example of Agudelo, Vermeersch and De Moor (2021). */
export const THIRD_ORDER: TransferFunction = { numerator: [1, 9, -10], denominator: [1, 12, 49, 78] };

/** (41 s^2 + 50 s + 140) / ((s^2 + s + 1)(s^2 + 10 s + 100)), from their public test problems: four local minima of order 2. */
export const FOUR_MINIMA: TransferFunction = {
  numerator: [41, 50, 140],
  denominator: [1, 11, 111, 110, 100],
};

/** Their seventh-order test problem. */
export const SEVENTH_ORDER: TransferFunction = {
  numerator: [2, 11.5, 57.75, 178.625, 345.5, 323.625, 94.5],
  denominator: [1, 10, 46, 130, 239, 280, 194, 60],
};

const MOST_STATES = 5000;

/** Heat in a rod of length 1, by differences: the temperature is set at one end, held at the other, and read in the middle. */
export function heatedRod(states: number, order: number): LtiProblem {
  if (states < 2 || states > MOST_STATES) {
    throw new InputError(`The dataset lti-heat has from 2 to ${MOST_STATES} states, not ${states}.`);
  }
  const weight = (states + 1) * (states + 1), A = tridiagonal(states, [weight, -2 * weight, weight]);
  const B = DenseMatrix.of(states, 1, (i) => i === 0 ? weight : 0),
    C = DenseMatrix.of(1, states, (_, j) => Number(j === states >> 1));
  return lti({ name: `lti-heat:${states}x${order}`, A, B, C, order });
}

function reducible(id: string, summary: string, transfer: TransferFunction, usual: number): Dataset {
  return sizedDataset(
    id,
    summary,
    ["ORDER", [usual]],
    ([order]) => lti({ name: `${id}:${order}`, ...transfer, order }),
  );
}

/** The entries of the catalogue. */
export const ltiDatasets: Dataset[] = [
  reducible("lti-third", "A third-order system on which plain IRKA does not converge", THIRD_ORDER, 1),
  reducible(
    "lti-four-minima",
    "A fourth-order system with four local minima of the H2 error",
    FOUR_MINIMA,
    2,
  ),
  reducible("lti-seventh", "A seventh-order system", SEVENTH_ORDER, 2),
  sizedDataset(
    "lti-heat",
    "Heat in a rod, as a sparse state space",
    ["STATESxORDER", [6, 2]],
    (sizes) => heatedRod(...sizes),
  ),
];
