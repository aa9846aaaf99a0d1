/** Component mode synthesis on the basis [U, Psi G]: subdomain modes, and a few shapes G of the interface. */
import { z } from "zod";
import { pencilOf, startsAtBottom, wantedModes } from "../../eigen/modal_result.ts";
import { InputError } from "../../errors.ts";
import { symmetrise } from "../../linalg/dense/entrywise.ts";
import { lu } from "../../linalg/dense/lu.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import { inner, multiply } from "../../linalg/multiply.ts";
import { requireMemory } from "../../memory.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { ReducedModel, ReductionResult } from "../../problems/result.ts";
import type { Structure } from "../../problems/structure.ts";
import { reduceAndSolve, reducedModel, reducedModes } from "../reduced_model.ts";
import { independentDirections } from "./directions.ts";
import { Decomposition, onInterface, projectedLifting } from "./schur_complement.ts";
import {
  shiftedFactor,
  shiftShape,
  type Subdomains,
  subdomainShape,
  type SubdomainSizes,
  subdomainsOf,
} from "./subdomains.ts";

/** Subdomain modes taken by default, for each mode wanted. */
const MODES_PER_WANTED = 4;
/** An eigenvalue below this share of its approximation was not approximated at all. */
const NEARLY_ZERO = 1e-2;

/** Options of `newtonCms`. */
export interface NewtonCmsOptions extends Request, SubdomainSizes {
  /** Work with K - shift M (default: 0 if K is definite, else below the spectrum). */
  shift?: number;
  /**
   * The shapes of the interface: Newton's correction of each subdomain mode (the default), its projected form,
   * modes of the Schur complement with or without its mass, all, or none.
   */
  interfaceBasis?: "newton" | "projected" | "mass" | "schur" | "full" | "none";
  /** How many for mass and schur (default: as many as subdomain modes). */
  interfaceModes?: number;
}

const options: OptionSchema<NewtonCmsOptions> = z.object({
  ...subdomainShape,
  ...shiftShape,
  interfaceBasis: z.enum(["newton", "projected", "mass", "schur", "full", "none"]).optional().describe(
    "The shapes of the interface: Newton's correction of each subdomain mode (the default), its projected form, " +
      "modes of the Schur complement with or without its mass, all, or none",
  ),
  interfaceModes: z.int().min(1).optional().describe(
    "How many for mass and schur (default: as many as subdomain modes)",
  ),
});

/** The columns Psi G, and the shift that they were made at. */
function interfaceShapes(
  problem: Structure,
  subdomains: Subdomains,
  settings: NewtonCmsOptions,
  monitor: Monitor,
): { shapes: DenseMatrix; shift?: number } {
  const { M, order } = problem, { vectors: U, boundary } = subdomains, size = boundary.length;
  const { interfaceBasis = "newton", interfaceModes = U.cols } = settings,
    count = Math.min(size, interfaceModes);
  if (interfaceBasis === "none" || size === 0) return { shapes: DenseMatrix.zeros(order, 0) };
  const { shift, factor } = shiftedFactor(pencilOf(problem), subdomains, settings.shift, monitor);
  const parts = new Decomposition(problem, subdomains, shift), MU = multiply(M, U);
  const lifting = interfaceBasis === "projected" ? projectedLifting(parts, U, MU) : parts;
  const schur = (): DenseMatrix => onInterface(lifting, parts.matrix, monitor);
  const G = {
    // S^-1 Psi^T M U, read off the inverse of the whole matrix. For M = I its columns are those of S^-1 E^T V, scaled.
    newton: () =>
      factor().solve(DenseMatrix.zeros(order, U.cols).putRows(boundary, parts.restrict(MU))).takeRows(
        boundary,
      ),
    projected: () => lu(schur()).solve(parts.restrict(MU)),
    mass: () =>
      reducedModes({ K: schur(), M: onInterface(parts, M, monitor) }, { count, nearest: -Infinity }, monitor)
        .vectors,
    schur: () => symmetricEigen(schur()).vectors.columns(0, count),
    full: () => DenseMatrix.identity(size),
  }[interfaceBasis]();
  requireMemory("The basis", 4 * order * (U.cols + G.cols), () => "Take fewer modes, or use craig-bampton.");
  return { shapes: lifting.extend(independentDirections(G)), shift };
}

function synthesis(
  problem: Structure,
  settings: NewtonCmsOptions,
  wanted: number,
  monitor: Monitor,
): ReducedModel {
  const subdomains = subdomainsOf(problem, settings, MODES_PER_WANTED * wanted, monitor),
    { vectors, boundary, parts } = subdomains;
  const { shapes, shift } = monitor.phase(
    "interface",
    () => interfaceShapes(problem, subdomains, settings, monitor),
  );
  const T = DenseMatrix.beside(vectors, shapes);
  if (T.cols === 0) {
    throw new InputError(
      "The subdomains have no modes. Give a partition whose parts have mass, or fewer parts.",
    );
  }
  const [K, M] = monitor.phase(
    "projection",
    () => [problem.K, problem.M].map((A) => symmetrise(inner(T, multiply(A, T)))),
  );
  return reducedModel(problem, {
    ...{ K, M, physical: new Int32Array(T.cols).fill(-1) },
    details: {
      parts,
      interfaceSize: boundary.length,
      subdomainModes: vectors.cols,
      interfaceShapes: shapes.cols,
      ...(shift && { shift }),
    },
    expand: (coordinates) => multiply(T, coordinates),
    project: (loads) => inner(T, loads),
  });
}

/** The basis has no static modes, so a rigid motion comes out with a positive eigenvalue that looks elastic. */
function missedZeroModes(problem: Structure, request: NewtonCmsOptions, result: ReductionResult): string[] {
  const { eigenvalues, rigid, rigidBodyModes, model } = result,
    first = eigenvalues[rigid.lastIndexOf(true) + 1];
  const isDefinite = request.shift === undefined && model.details.shift === undefined &&
    model.details.interfaceShapes !== 0;
  if (isDefinite || !(first > 0) || !startsAtBottom(wantedModes(request, problem.order))) return [];
  const pencil = pencilOf(problem), floor = pencil.findFloor();
  const limit = Math.min(first / 2, Math.max(NEARLY_ZERO * first, -floor.shift));
  const missed = pencil.countBelow(limit) - rigidBodyModes;
  if (missed <= 0) return [];
  return [
    `The basis of newton-cms holds rigid motions only roughly. An inertia count puts ${missed} of the unmarked ` +
    `eigenvalues below ${limit.toExponential(1)}, so the values given for them are no frequencies. ` +
    "For a free structure use craig-bampton.",
  ];
}

/** Subdomain modes, each with an approximate Newton correction from one Schur complement (Philippe and Saad 2006). */
export function newtonCms(problem: Structure, settings: NewtonCmsOptions = {}): ReductionResult {
  checkedOptions(newtonCmsMethod, settings);
  if (
    settings.interfaceModes !== undefined && settings.interfaceBasis !== "mass" &&
    settings.interfaceBasis !== "schur"
  ) {
    throw new InputError(
      "The option interfaceModes goes only with interfaceBasis=mass or interfaceBasis=schur.",
    );
  }
  const result = reduceAndSolve("newton-cms", problem, settings, (wanted, monitor) => {
    if (problem.keep) {
      monitor.notice("The method newton-cms keeps no DOF physical, so the list of kept DOFs is not used.");
    }
    return synthesis(problem, settings, wanted, monitor);
  });
  return { ...result, notices: [...result.notices, ...missedZeroModes(problem, settings, result)] };
}

/** The catalogue's entry. */
export const newtonCmsMethod: Method<Structure, typeof options> = {
  id: "newton-cms",
  kind: "structure",
  role: "reduction",
  summary: "Subdomain modes, and one shape of the interface for each from a Newton correction",
  paper: "Philippe and Saad (2006)",
  options,
  run: (problem, request, settings) => newtonCms(problem, { ...request, ...settings }),
  sweep: (
    problem,
    count,
  ) => [{ modes: Math.ceil(count / 2) }, {}, ...(32 * count <= problem.order ? [{ modes: 4 * count }] : [])],
};
