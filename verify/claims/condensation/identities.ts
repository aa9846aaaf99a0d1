/** The full models, the recovery of modes, dynamic condensation, and the cost of the estimate. */
import { referenceModes } from "../../../src/eigen/reference.ts";
import { counters, countsSince } from "../../../src/linalg/counters.ts";
import { columnDots, columnNorms } from "../../../src/linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { inner } from "../../../src/linalg/multiply.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import { dynamicCondensation } from "../../../src/reduction/dynamic_condensation.ts";
import { dynamicCondenser } from "../../../src/reduction/dynamic_condenser.ts";
import { condenseFor, guyan } from "../../../src/reduction/guyan.ts";
import { kidderCorrection } from "../../../src/reduction/kidder.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { converged, worstRelativeError } from "../measures.ts";
import { type Case, errorFigure, panels, plates } from "./cases.ts";
import { CROSS_CHECK } from "./tables.ts";

/** 1 - MAC, weighted by the mass, of the first five elastic modes among the columns of X. */
function shapeErrors({ model }: Case, X: DenseMatrix): number[] {
  const { vectors, rigidBodyModes: first } = model.reference();
  const [xx, xv, vv] = [[X, X], [X, vectors], [vectors, vectors]].map(([A, B]) =>
    columnDots(A, inner(model.problem().M, B))
  );
  return Array.from(xv, (product, j) => 1 - product * product / (xx[j] * vv[j])).slice(first, first + 5);
}

/** The six modes from the elastic mode `first` on, by a band that starts between it and the one before. */
function shiftInvertClaim(each: Case, first: number, source: string): Claim {
  return {
    source,
    statement:
      `On ${each.label}, solving from elastic mode ${first} on gives the same eigenvalues and estimates`,
    covers: ["guyan-shift-invert", "guyan-error-estimator"],
    labels: ["modes found", "largest change of an eigenvalue", "largest change of an estimate"],
    published: "The estimate keeps its quality",
    expected: {
      value: [6, 0, 0],
      absolute: 1e-8,
      origin: "the same reduced model, solved from its lowest mode",
    },
    measure() {
      const start = each.result().rigidBodyModes + first - 1,
        whole = guyan(each.problem(), { count: start + 7 });
      const [from, to] = [start, start + 6].map((j) =>
        (whole.frequenciesHz[j - 1] + whole.frequenciesHz[j]) / 2
      );
      const { eigenvalues, estimatedErrors } = converged(guyan(each.problem(), { band: [from, to] }));
      const truth = converged(referenceModes(each.problem(), { count: start + 6 })).eigenvalues;
      const change = (ours: (number | null)[], theirs: (number | null)[]): number =>
        worstRelativeError(ours as number[], theirs.slice(start, start + 6) as number[]);
      const curves = {
        label: each.label,
        exact: () => eigenvalues.map((value, j) => value / truth[start + j] - 1),
        estimated: () => estimatedErrors as number[],
      };
      return {
        value: [
          eigenvalues.length,
          change(eigenvalues, whole.eigenvalues),
          change(estimatedErrors!, whole.estimatedErrors!),
        ],
        figures: [errorFigure(`From mode ${first} on`, [curves], first)],
      };
    },
  };
}

/** The claims on the steps of the method. */
export const methodClaims: Claim[] = [
  {
    source: "The plate and the panel",
    statement: "The elastic eigenvalues of the two free models",
    covers: ["full-order-eig", "mitc4-shell"],
    published: "Not printed",
    expected: {
      value: [...CROSS_CHECK.plateEigenvalues, ...CROSS_CHECK.panelEigenvalues],
      relative: 1e-7,
      origin: SCIPY,
    },
    measure: () =>
      [plates[0], panels[0]].map(({ model }) => model.reference())
        .flatMap(({ eigenvalues, rigidBodyModes }) => eigenvalues.slice(rigidBodyModes)),
  },
  {
    source: "Eqs. 19 to 21",
    statement:
      "Kidder's recovery improves five mode shapes: the largest ratio of its 1 - MAC to the static one",
    covers: ["kidder-recovery"],
    labels: [...plates, ...panels].map(({ label }) => label),
    published: "It approximates the slaves better",
    expected: { atMost: 0.999, origin: SCIPY },
    measure: () =>
      [...plates, ...panels].map((each) => {
        const { vectors } = guyan(each.problem(), { count: each.model.count, recovery: "kidder" });
        const before = shapeErrors(each, each.result().vectors);
        return Math.max(...shapeErrors(each, vectors).map((error, j) => error / before[j]));
      }),
  },
  {
    source: "Eqs. 19 to 21",
    statement: "1 - MAC of the first elastic mode of plate-18",
    covers: ["kidder-recovery"],
    labels: ["static", "Kidder"],
    published: "No figures",
    expected: { value: [3.2e-6, 2.9e-11], relative: 0.02, origin: SCIPY },
    measure: () =>
      (["static", "kidder"] as const).map((recovery) =>
        shapeErrors(
          plates[0],
          guyan(plates[0].problem(), { count: plates[0].model.count, recovery }).vectors,
        )[0]
      ),
  },
  {
    source: "Eqs. 15 and 16",
    statement:
      "The exact condensation D(lambda) annihilates each full mode of the plate: |D p| / |lambda Mr p|",
    covers: ["exact-dynamic-condensation"],
    published: "The condensation is exact",
    expected: { atMost: 1e-6, origin: "the identity, to the rounding of a thin plate" },
    measure(): number[] {
      const problem = plates[0].problem(),
        masters = problem.masters!,
        condense = dynamicCondenser(problem, masters);
      const { eigenvalues, vectors, rigid } = plates[0].model.reference();
      return eigenvalues.flatMap((lambda, j) => {
        if (rigid[j]) return [];
        const { D, M } = condense(lambda)!, p = vectors.columns(j, j + 1).takeRows(masters);
        return columnNorms(inner(D, p))[0] / (lambda * columnNorms(inner(M, p))[0]);
      });
    },
  },
  {
    source: "Eqs. 15 and 16",
    statement: "Iterating that condensation on 18 nodes gives the eigenvalues of the full plate",
    covers: ["exact-dynamic-condensation"],
    published: "It needs an iteration",
    expected: { value: CROSS_CHECK.plateEigenvalues, relative: 1e-8, origin: SCIPY },
    measure() {
      const { eigenvalues, work } = converged(dynamicCondensation(plates[0].problem(), { count: 12 }));
      return { value: eigenvalues.slice(3), remark: `It took ${work.iterations} condensations.` };
    },
  },
  shiftInvertClaim(plates[0], 4, "Fig. 3(a)"),
  shiftInvertClaim(plates[1], 10, "Fig. 3(b)"),
  // The solver reaches a band as low as the two above from the bottom. For this one it factors at a shift inside it.
  { ...shiftInvertClaim(panels[1], 24, "Fig. 3"), standIn: "the panel, from a higher mode than the paper's" },
  {
    source: "The cost of the estimator",
    statement: "The estimate needs no new factorisation, and three solves a mode",
    covers: ["guyan-error-estimator"],
    labels: ["factorisations", "solves per mode"],
    published: "It costs little; no times are given",
    expected: { value: [0, 3], origin: "the form of eta" },
    measure() {
      const { eigenvalues, vectors, work: { phases, seconds } } = panels[0].result();
      const { elimination } = condenseFor(panels[0].problem(), {}, eigenvalues.length, new Monitor());
      const start = { ...counters };
      kidderCorrection(elimination, eigenvalues, vectors);
      const { factorisations, solves } = countsSince(start), share = 100 * phases["error estimate"] / seconds;
      return {
        value: [factorisations, solves / eigenvalues.length],
        remark: `On the panel it took ${share.toFixed(0)}% of the time of the reduction.`,
      };
    },
  },
];
