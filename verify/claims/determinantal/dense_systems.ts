/** Tables 7.1 and 7.2: random systems. */
import { denseSystem, fewTermSystem } from "../../../datasets/bivariate_systems.ts";
import { lin1, lin2 } from "../../../src/multiparameter/bivariate/determinantal.ts";
import { factoredTree } from "../../../src/multiparameter/bivariate/factored_tree.ts";
import { sparseTree } from "../../../src/multiparameter/bivariate/monomial_trees.ts";
import { referenceRoots } from "../../../src/multiparameter/bivariate/reference.ts";
import { totalDegreeHomotopy } from "../../../src/multiparameter/bivariate/total_degree.ts";
import { type BivariateProblem, type Polynomial, termsOf } from "../../../src/problems/bivariate.ts";
import { type Claim, type Figure, once } from "../../claim.ts";
import { setError, span } from "../measures.ts";
import { accuracy, AS_PUBLISHED, distinctRoots } from "./measures.ts";

const SOLVERS = { reference: referenceRoots, lin1, lin2, homotopy: totalDegreeHomotopy };
type Name = keyof typeof SOLVERS;

/** Table 7.1, from degree 3. */
const ORDERS = { lin1: [25, 64, 121, 225, 361, 576, 841, 1225], lin2: [9, 25, 64, 100, 169, 289, 400, 576] };
const STAND_IN = "our own draws from the paper's distribution";

interface Row {
  n: number;
  /** The fewest distinct roots of a draw. */
  roots: number;
  /** The worse of measure (7.1) and the distance from the reference. */
  error: number;
  /** The distance from the reference alone, relative to the larger of 1 and the root. */
  distance: number;
  /** The draws that took more than one attempt. */
  retried: number;
  /** That of each draw. */
  orders: number[];
  /** The largest. */
  order: number;
  seconds: number;
}

function measured(name: Name, n: number, problems: readonly BivariateProblem[], retry: boolean): Row {
  const runs = problems.map((problem) => ({
    problem,
    result: SOLVERS[name](problem, { ...AS_PUBLISHED, retry }),
  }));
  const distance = name === "reference" ? 0 : Math.max(
    ...runs.map(({ problem, result }) => setError(result.eigenvalues, referenceRoots(problem).eigenvalues)),
  );
  const orders = runs.map(({ result }) => Number(result.details?.determinantOrder));
  return {
    n,
    roots: Math.min(...runs.map(({ result }) => distinctRoots(result))),
    error: Math.max(distance, ...runs.map(({ problem, result }) => accuracy(problem, result))),
    distance,
    retried:
      runs.filter(({ result }) => result.notices.some((notice) => notice.includes("solved again"))).length,
    orders,
    order: Math.max(...orders),
    seconds: runs.reduce((sum, { result }) => sum + result.work.seconds, 0) / runs.length,
  };
}

/** Real and complex draws in turn. */
function study(name: Name, last: number, draws: (n: number) => number, retry = false): () => Row[] {
  return once(() =>
    span(3, last).map((n) =>
      measured(name, n, span(0, draws(n) - 1).map((draw) => denseSystem(n, draw)), retry)
    )
  );
}

const quick = {
  reference: study("reference", 10, () => 2),
  lin1: study("lin1", 7, (n) => n < 7 ? 2 : 1),
  lin2: study("lin2", 10, (n) => n < 8 ? 2 : 1),
  homotopy: study("homotopy", 10, () => 1),
};

/** Three entries a degree for the representations, and two for the others. */
function solvedClaim(name: Name, last: number, rows: () => Row[], covers: string[]): Claim {
  const orders = name === "lin1" || name === "lin2" ? ORDERS[name] : undefined, degrees = span(3, last);
  const entries = <T>(roots: T, error: T, order: T): T[] => orders ? [roots, error, order] : [roots, error];
  const limits = (error: number): number[] =>
    degrees.flatMap((n) => entries(n * n, error, orders?.[n - 3] ?? 0));
  return {
    source: "Example 7.1",
    statement:
      `Dense systems of degree 3 to ${last} have n^2 distinct roots, which ${name} finds at its first attempt with two Newton steps`,
    covers,
    standIn: STAND_IN,
    labels: degrees.flatMap((n) => entries("roots", "error", "order").map((what) => `${what}, n = ${n}`)),
    published: "All roots, to an accuracy of 1e-10",
    expected: { atLeast: limits(0), atMost: limits(1e-10), origin: "Bezout's theorem and the paper" },
    measure: () => rows().flatMap(({ roots, error, order }) => entries(roots, error, order)),
  };
}

/**
 * Many draws bring roots of size 1e4, at which the rounding of p and q alone puts the absolute measure (7.1) above 1e-10.
 * Rounding also decides whether a first attempt fails, for which the paper exchanges x and y, and whether lin2 gives up
 * a special case that would lose digits, which adds a node.
 */
function manyDrawsClaim(name: "lin1" | "lin2", draws: (n: number) => number): Claim {
  const rows = study(name, 10, draws, true), claim = solvedClaim(name, 10, rows, [name]);
  return {
    ...claim,
    statement: `${name} finds all n^2 roots of ${draws(3)} draws a degree (${draws(10)} from degree 8 on), ` +
      "with its retries, and most draws have the published order. Errors are relative to the reference's roots",
    profile: "paper",
    measure: () => ({
      value: rows().flatMap((
        { roots, distance, orders },
      ) => [roots, distance, orders.toSorted((a, b) => a - b)[orders.length >> 1]]),
      remark:
        `The absolute measure (7.1) was at most ${
          rows().map(({ error }) => error.toExponential(0)).join(", ")
        }, by degree. ` + `Draws that needed a retry: ${
          rows().reduce((sum, { retried }) => sum + retried, 0)
        }. Draws of another order: ${
          rows().flatMap(({ n, orders }) =>
            orders.filter((order) => order !== ORDERS[name][n - 3])
          ).length
        }.`,
    }),
  };
}

function againstDegree(title: string, label: string, value: (row: Row) => number): Figure {
  const curves = Object.entries(quick).map(([name, rows]) => ({
    label: name,
    x: rows().map(({ n }) => n),
    y: rows().map(value),
  }));
  return { title, x: { label: "degree" }, y: { label, log: true }, curves };
}

function fewTermClaim(degrees: readonly number[]): Claim {
  const cases = degrees.flatMap((n) => [[n, 1], [n, 3]]),
    limits = (error: number): number[] => cases.flatMap(([n]) => [n * n, error]);
  return {
    source: "Table 7.2",
    statement: `lin2 solves systems with few terms, of degree ${degrees.join(", ")}`,
    covers: ["lin2"],
    standIn: STAND_IN,
    labels: cases.flatMap(([n, m]) => ["roots", "error"].map((what) => `${what}, n = ${n}, m = ${m}`)),
    published: "All roots",
    expected: { atLeast: limits(0), atMost: limits(1e-10), origin: "Bezout's theorem" },
    measure: () =>
      cases.flatMap(([n, m]) => {
        const problem = fewTermSystem(n, m), result = lin2(problem, AS_PUBLISHED);
        return [distinctRoots(result), accuracy(problem, result)];
      }),
  };
}

/** The claims of both tables. */
export const denseClaims: Claim[] = [
  {
    source: "Table 7.1",
    statement: "The orders of the operator determinants, and that of degree 10 without the quartic case",
    covers: ["lin1", "lin2", "lin2-cubic", "lin2-quartic"],
    labels: [...["lin1", "lin2"].flatMap((name) => span(3, 10).map((n) => `${name}, n = ${n}`)), "without"],
    published: [...ORDERS.lin1, ...ORDERS.lin2, 625],
    tolerance: {},
    measure() {
      const orders = (first: number, tree: (p: Polynomial) => unknown[]): number[] =>
        span(first, 10).map((n) => denseSystem(n)).map(({ p, q }) => tree(p).length * tree(q).length);
      return [
        ...orders(3, (p) => sparseTree(termsOf(p))),
        ...orders(3, factoredTree),
        ...orders(10, (p) => factoredTree(p, false)),
      ];
    },
  },
  solvedClaim("lin2", 10, quick.lin2, [
    "lin2",
    "operator-determinants",
    "singular-staircase",
    "newton-polish",
    "root-accuracy",
  ]),
  solvedClaim("lin1", 7, quick.lin1, ["lin1", "singular-staircase"]),
  solvedClaim("reference", 10, quick.reference, ["resultant-reference"]),
  solvedClaim("homotopy", 10, quick.homotopy, ["total-degree-homotopy"]),
  manyDrawsClaim("lin2", () => 20),
  manyDrawsClaim("lin1", (n) => n < 8 ? 20 : 2),
  {
    source: "Table 7.1",
    statement:
      "By the cubes of the orders, lin2 is the cheaper at degrees 6 and 7, and its cost grows steeply. Times are reported, and not judged",
    covers: ["lin1", "lin2"],
    standIn: "our homotopy and our resultant, for PHCpack and NSolve",
    labels: ["lin1 to lin2, n = 6", "lin1 to lin2, n = 7", "lin2, n = 10 to n = 8"],
    published: "In time: 1.6 to 3.6, 1.4 to 3.6, and 6.3. PHCpack is the faster from degree 9 on",
    expected: {
      value: [225 / 100, 361 / 169, 576 / 289].map((ratio) => ratio ** 3),
      relative: 1e-14,
      origin: "the orders in Table 7.1",
    },
    measure() {
      const [first, second, paths] = [quick.lin1(), quick.lin2(), quick.homotopy()];
      const pairs = [[first[3], second[3]], [first[4], second[4]], [second[7], second[5]]];
      const lost = second.findLast(({ seconds }, k) => seconds < paths[k].seconds)?.n;
      return {
        value: pairs.map(([a, b]) => (a.order / b.order) ** 3),
        remark:
          `In time they were ${pairs.map(([a, b]) => (a.seconds / b.seconds).toFixed(1)).join(", ")}. ` +
          (lost
            ? `The last degree at which lin2 beat our homotopy was ${lost}.`
            : "Our homotopy beat lin2 at every degree."),
        figures: [
          againstDegree("Time for a dense system", "seconds", (row) => row.seconds),
          againstDegree("Error of the roots", "error", (row) => row.error),
        ],
      };
    },
  },
  fewTermClaim([10]),
  { ...fewTermClaim([15, 20]), profile: "paper" },
  { ...fewTermClaim([25, 30]), profile: "large" },
];
