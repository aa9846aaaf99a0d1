/**
 * The roots of a bivariate system by determinantal representations (Plestenjak and Hochstenbach 2015): with
 * p = det(A_1 + x B_1 + y C_1) and q likewise, they are the finite eigenvalues of a two-parameter problem.
 */
import { z } from "zod";
import { TooLargeError } from "../../memory.ts";
import { type BivariateProblem, type Polynomial, termsOf } from "../../problems/bivariate.ts";
import { checkedOptions, type Method } from "../../problems/method.ts";
import type { Monitor } from "../../problems/monitor.ts";
import { operatorDeterminants } from "../operator_determinants.ts";
import { rankCompletion } from "../rank_completion.ts";
import { staircase } from "../staircase.ts";
import { factoredTree } from "./factored_tree.ts";
import { blockTerms, monomialRepresentation } from "./monomial_representation.ts";
import { TREES } from "./monomial_trees.ts";
import { type Change, changedBack, degreeOf, normalised, substituted, type System } from "./polynomial.ts";
import { type Attempt, jointReadings, randomChange } from "./search.ts";
import { type BivariateResult, type RootOptions, rootOptions, solveSystem } from "./solve.ts";
import { graded, ONE, type Representation, treeRepresentation, X, Y } from "./tree.ts";
import { asEquations, requireOrderMemory } from "./two_parameter.ts";

/** What both representations take. */
export interface DeterminantalOptions extends RootOptions {
  /** How the singular problem is solved. The default is `staircase`; the others find simple roots only. */
  singular?: "staircase" | "perturbation" | "projection";
  /** The variables of the first attempt. The default is `given`. */
  variables?: "given" | "swapped" | "projective";
}

/** The options of `lin1`. */
export interface Lin1Options extends DeterminantalOptions {
  /** The smallest tree found for the terms (the default), that of a dense polynomial, or all monomials. */
  tree?: "sparse" | "standard" | "full";
}

/** The options of `lin2`. */
export interface Lin2Options extends DeterminantalOptions {
  /** Whether cubics and quartics get their smaller pencils, as is the default. */
  specialCases?: boolean;
}

const sharedOptions = rootOptions.extend({
  singular: z.enum(["staircase", "perturbation", "projection"]).optional().describe(
    "How the singular problem is solved (staircase)",
  ),
  variables: z.enum(["given", "swapped", "projective"]).optional().describe(
    "The variables of the first attempt (given)",
  ),
});
const lin1Options = sharedOptions.extend({
  tree: z.enum(["sparse", "standard", "full"]).optional()
    .describe("The smallest tree found for the terms, that of a dense polynomial, or all monomials (sparse)"),
});
const lin2Options = sharedOptions.extend({
  specialCases: z.boolean().optional().describe("Give cubics and quartics pencils of order 3 and 5 (true)"),
});

/** Plans a representation, so that its order is known before its matrices are made. */
type Builder = (p: Polynomial) => { order: number; build(): Representation };

function monomialBuilder({ tree = "sparse" }: Lin1Options): Builder {
  return (p) => {
    const nodes = TREES[tree](termsOf(p));
    return { order: nodes.length, build: () => monomialRepresentation(blockTerms(p), nodes) };
  };
}

function factoredBuilder({ specialCases }: Lin2Options): Builder {
  return (p) => {
    const nodes = factoredTree(p, specialCases);
    return { order: nodes.length, build: () => treeRepresentation(nodes) };
  };
}

/** A retry is left out if its order is above both this and twice that of the first attempt: time goes with the cube. */
const CHEAP_ORDER = 600;

/** Plans an attempt. Throws if it would not fit in memory. */
function planned(
  how: string,
  system: System,
  builder: Builder,
  { singular = "staircase", variables = "given" }: DeterminantalOptions,
  { random }: Monitor,
): Attempt & { order: number } {
  const change: Change = variables === "projective"
    ? randomChange(random)
    : variables === "swapped"
    ? [ONE, Y, X]
    : [ONE, X, Y];
  const plans = system.map((p) => builder(normalised(substituted(p, change))));
  const pencilOrders = plans.map(({ order }) => order), order = pencilOrders[0] * pencilOrders[1];
  requireOrderMemory(order);
  const run: Attempt["run"] = (search) => {
    const { monitor } = search, details = { pencilOrders, determinantOrder: order };
    // Grading pays where the staircase has many steps to take.
    const pencils = plans.map(({ order, build }, k) =>
      singular === "staircase" && order >= 2 * degreeOf(system[k]) ? graded(build()) : build()
    );
    const deltas = monitor.phase(
      "operator determinants",
      () => operatorDeterminants(asEquations(pencils)),
    );
    if (singular === "staircase") {
      const part = monitor.phase("staircase", () => staircase(deltas));
      const steps = { staircaseSteps: part.shapes.length - 1, smallestGap: part.smallestGap };
      return { readings: jointReadings(part.deltas, change, search), details: { ...details, ...steps } };
    }
    const { candidates, deficiency } = monitor.phase(
      "rank completion",
      () => rankCompletion(deltas, { variant: singular, random }),
    );
    const points = candidates.map(([x, y]) => ({ point: changedBack(change, [1, x, y]), multiplicity: 1 }));
    return { readings: [points], details: { ...details, deficiency } };
  };
  return { how, order, run };
}

function byRepresentation(
  id: "lin1" | "lin2",
  problem: BivariateProblem,
  options: Lin1Options & Lin2Options,
): BivariateResult {
  const builders = { lin1: monomialBuilder(options), lin2: factoredBuilder(options) },
    other = id === "lin1" ? "lin2" : "lin1";
  const retries: [string, Builder, DeterminantalOptions][] = [
    ["with x and y exchanged", builders[id], {
      ...options,
      variables: options.variables === "swapped" ? "given" : "swapped",
    }],
    ["in random projective coordinates", builders[id], { variables: "projective" }],
    ["by a rank-completing perturbation", builders[id], { singular: "perturbation" }],
    [`with the pencils of ${other}`, builders[other], {}],
  ];
  return solveSystem(problem, options, {
    id,
    *attempts(system, _, monitor) {
      requireOrderMemory(degreeOf(system[0]) * degreeOf(system[1]), "at least ");
      const first = planned("", system, builders[id], options, monitor);
      yield first;
      for (const [how, builder, settings] of retries) {
        try {
          const retry = planned(how, system, builder, settings, monitor);
          if (retry.order <= Math.max(CHEAP_ORDER, 2 * first.order)) yield retry;
        } catch (error) {
          if (!(error instanceof TooLargeError)) throw error;
        }
      }
    },
  });
}

/** All roots, from pencils on trees of monomials. Real systems keep real pencils. */
export function lin1(problem: BivariateProblem, options: Lin1Options = {}): BivariateResult {
  checkedOptions(lin1Method, options);
  return byRepresentation("lin1", problem, options);
}

/** All roots, from the smaller, complex pencils on trees of linear factors. */
export function lin2(problem: BivariateProblem, options: Lin2Options = {}): BivariateResult {
  checkedOptions(lin2Method, options);
  return byRepresentation("lin2", problem, options);
}

/** The catalogue's entry. */
export const lin1Method: Method<BivariateProblem, typeof lin1Options> = {
  id: "lin1",
  kind: "bivariate",
  role: "solver",
  summary: "Determinantal representations on trees of monomials, of order about n^2 / 4",
  paper: "Plestenjak and Hochstenbach (2015)",
  options: lin1Options,
  run: (problem, request, options) => lin1(problem, { ...request, ...options }),
};

/** The catalogue's entry. */
export const lin2Method: Method<BivariateProblem, typeof lin2Options> = {
  id: "lin2",
  kind: "bivariate",
  role: "solver",
  summary: "Determinantal representations on trees of linear factors, of order about n^2 / 6",
  paper: "Plestenjak and Hochstenbach (2015)",
  options: lin2Options,
  run: (problem, request, options) => lin2(problem, { ...request, ...options }),
};
