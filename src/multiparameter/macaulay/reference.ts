/**
 * The reference for rectangular problems. Exact arithmetic gives the degree and the ranks, and with its gap a bound
 * on the number of solutions. The null space is then solved, at one scale after another, until so many distinct
 * solutions have been refined.
 */
import { z } from "zod";
import { magnitude } from "../../eigen/matching.ts";
import { abs, conj, im, re, simplify } from "../../linalg/complex.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { EPSILON } from "../../linalg/field.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { RectangularProblem } from "../../problems/rectangular.ts";
import type { Tuple } from "../equations.ts";
import { countOf } from "../joint_eigenvalues.ts";
import { wantedTuples } from "../result.ts";
import { tupleDistance } from "../solutions.ts";
import { type Balanced, inUnits, isInRange, rescale } from "./balance.ts";
import { degreeLimit, exactSearch, noGap } from "./degree_search.ts";
import type { Gap, Stage } from "./diagram.ts";
import { schurTuples } from "./extraction.ts";
import { Lens } from "./lens.ts";
import { bezoutNumber, isOverdetermined } from "./matrix.ts";
import { monomialAt } from "./matrix_function.ts";
import { nextNullBasis, nullRealisation, nullSpaceApproach } from "./null_space.ts";
import { type MacaulayResult, macaulayResult } from "./result.ts";
import { coordinateShifts } from "./shift.ts";
import {
  checkCount,
  type MacaulayOptions,
  macaulayOptions,
  macaulayTuples,
  type Outcome,
  prepare,
  type Root,
} from "./tuples.ts";

/** A root that has passed its checks. `radius` bounds its error in the balanced parameters. */
type Checked = Root & { readonly radius: number; readonly round: number };

/** The factors by which the units of the parameters are multiplied in turn. */
const ZOOMS = [1, 4, 1 / 4, 32, 1 / 32, 512, 1 / 512, 16384, 1 / 16384];
/** The backward error up to which a tuple is a solution. A multiple one is a mean, which cannot be refined. */
const SIMPLE_ERROR = 1e-12, MULTIPLE_ERROR = 1e-9;
/** Two roots differ if they are so many radii apart. The scatter of an m-fold root is about m radii. */
const APART = 100;
/** A cluster this near to a simple root that another scale resolved may hold that root, and count it twice. */
const SUSPECT = 1e-3;
/** A simple root is known to this share of its size. */
const RESOLVED = 1e-5;

/** The roots at one scale, with all ranks as exact arithmetic has them. */
function rootsAt(
  { problem, units }: Balanced,
  stages: readonly Stage[],
  gap: Gap,
  lens: Lens,
  monitor: Monitor,
): Root[] {
  let Z: DenseMatrix | undefined;
  for (const { degree, nullity } of stages) {
    Z = monitor.phase("ranks", () => nextNullBasis(problem, degree, Z, () => nullity));
  }
  const matrices = monitor.phase(
    "shifts",
    () => nullRealisation(problem, Z!, gap, 1).matrices(coordinateShifts(problem.parameters)),
  );
  const joint = monitor.phase(
    "eigenvalues",
    () => schurTuples(matrices, (centre) => lens.errorAt(inUnits(centre, units)), monitor.random),
  );
  return joint.map((root) => ({ ...root, value: inUnits(root.value, units) }));
}

/** The distinct solutions that have been found so far. */
class Collection {
  #simple: Checked[] = [];
  #multiple: Checked[] = [];
  #round = 0;

  constructor(readonly lens: Lens) {}

  /** The multiple roots, and the simple ones that are no part of their scatter. */
  get roots(): Checked[] {
    const simple = this.#simple.filter((root) => !this.#isAmong(root, this.#multiple));
    const multiple = this.#multiple.filter((root) => {
      const radius = SUSPECT / APART * Math.max(1, magnitude(this.lens.scaled(root.value)));
      return !this.#isAmong({ ...root, radius }, simple.filter(({ round }) => round !== root.round));
    });
    return [...multiple, ...simple];
  }

  /** Refines and keeps what is new. Multiplicities of different scales are never mixed. */
  add(candidates: readonly Root[]): void {
    const { lens } = this,
      round = this.#round++,
      finite = candidates.filter(({ value }) => magnitude(value) < Infinity);
    const multiple = finite.filter(({ value, multiplicity }) =>
      multiplicity > 1 && lens.errorAt(value) <= MULTIPLE_ERROR
    )
      .map((root) => ({ ...root, radius: 0, round }));
    if (countOf(multiple) > countOf(this.#multiple)) this.#multiple = multiple;
    for (const candidate of finite.filter(({ multiplicity }) => multiplicity === 1)) {
      const { value: refined, radius } = lens.refine(candidate.value), scaled = lens.scaled(refined);
      const size = Math.max(1, magnitude(scaled)), isReal = lens.balanced.problem.field === "real";
      if (!(radius <= RESOLVED * size && lens.errorAt(refined) <= SIMPLE_ERROR)) continue;
      const onAxis = isReal && scaled.every((z) => abs(im(z)) <= radius + EPSILON * size);
      const value: Tuple = onAxis ? refined.map(re) : refined;
      for (const each of isReal ? [value, value.map((z) => simplify(conj(z)))] : [value]) {
        const root = { ...candidate, value: each, radius: radius + EPSILON * size, round };
        if (!this.#isAmong(root, this.#simple) && lens.attracts(root)) this.#simple.push(root);
      }
    }
  }

  #isAmong({ value, radius }: Checked, others: readonly Checked[]): boolean {
    const scaled = this.lens.scaled(value);
    return others.some((other) =>
      tupleDistance(scaled, this.lens.scaled(other.value)) <= APART * (radius + other.radius)
    );
  }
}

/** How to look for all solutions. */
export interface CompleteOptions {
  maxDegree?: number;
  /** A change of scale multiplies the unit of each parameter by this power of one factor. The default is 1 for all. */
  weights?: readonly number[];
}

/** Every solution, refined. It is `complete` if their number is that of the gap. */
export function allSolutions(
  problem: RectangularProblem,
  options: CompleteOptions,
  monitor: Monitor,
): Outcome & { lens: Lens; complete: boolean } {
  const balanced = monitor.phase("balance", () => prepare(problem, nullSpaceApproach, options));
  const lens = new Lens(problem, balanced),
    found = new Collection(lens),
    limit = degreeLimit(problem, 1, options);
  const finish = (stages: readonly Stage[], gap: Gap): ReturnType<typeof allSolutions> => {
    const { roots } = found;
    return { roots, stages, gap, lens, complete: countOf(roots) === gap.affine };
  };
  const { stages, gap } = monitor.phase("count", () => exactSearch(problem, limit, monitor));
  if (!gap) throw noGap(stages);
  if (isOverdetermined(problem)) {
    // Rounding in the data destroys solutions here, so those of a nearby problem are wanted too.
    const near = macaulayTuples(
      balanced,
      nullSpaceApproach,
      options,
      (value) => lens.errorAt(value),
      monitor,
    );
    monitor.phase("refinement", () => found.add(near.roots));
    if (near.gap.affine >= gap.affine) {
      checkCount(problem, near, monitor);
      return finish(near.stages, near.gap);
    }
  }
  const { weights = Array<number>(problem.parameters).fill(1) } = options;
  for (const zoom of ZOOMS) {
    if (countOf(found.roots) >= gap.affine) break;
    const factors = weights.map((weight) => re(monomialAt([weight], [zoom])));
    if (!isInRange(problem, factors)) continue;
    const candidates = rootsAt(rescale(balanced, factors), stages, gap, lens, monitor);
    monitor.phase("refinement", () => found.add(candidates));
  }
  return finish(stages, gap);
}

/** All finite solutions of a rectangular problem. The result is converged only if their number is the right one. */
export function referenceRectangular(
  problem: RectangularProblem,
  settings: Request & Pick<MacaulayOptions, "maxDegree"> = {},
): MacaulayResult {
  checkedOptions(rectangularReferenceMethod, settings);
  const monitor = new Monitor(settings);
  const wanted = wantedTuples(settings, { parameters: problem.parameters, order: bezoutNumber(problem) });
  const { roots, lens, complete, ...search } = allSolutions(problem, settings, monitor);
  if (!complete) {
    monitor.fallShort(
      `The rank profile counts ${search.gap.affine} solutions, but ${
        countOf(roots)
      } were confirmed. The others are ` +
        "too large or too ill-conditioned for double precision, or are due to rounding in the data.",
    );
  }
  const copies = monitor.phase(
    "residuals",
    () =>
      roots.flatMap(({ value, multiplicity }) =>
        lens.solutionsAt(value, multiplicity).map((solution) => ({ ...solution, multiplicity }))
      ),
  );
  return macaulayResult(
    "reference",
    [problem.cols],
    copies,
    search,
    { ...wanted, tol: MULTIPLE_ERROR },
    monitor,
  );
}

const options = z.object({ maxDegree: macaulayOptions.shape.maxDegree });

/** The entry of the catalogue. */
export const rectangularReferenceMethod: Method<RectangularProblem, typeof options> = {
  id: "reference",
  kind: "rectangular",
  role: "reference",
  summary: "The null space with exact ranks; every solution is refined, and their number is checked",
  paper: "Vermeersch and De Moor (2022)",
  options,
  run: (problem, request, own) => referenceRectangular(problem, { ...request, ...own }),
};
