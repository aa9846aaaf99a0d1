import { thickenedBlock } from "../../datasets/thickened_plates.ts";
import { rankFor } from "../../src/eigen/matching.ts";
import { parametric, type ParametricProblem } from "../../src/problems/parametric.ts";
import { responseFigures } from "../../src/reduction/parametric/figures.ts";
import { structureAt } from "../../src/reduction/parametric/full_model.ts";
import type { DesignResult } from "../../src/reduction/parametric/online.ts";
import { type Data, type Kind, storedEntries } from "./kind.ts";
import { score, structureKind } from "./structure.ts";

function data({ components, at, response }: ParametricProblem): Record<string, Data | undefined> {
  const named: Record<string, Data | undefined> = { at };
  components.forEach(({ dofs, parameter, samples }, c) => {
    named[`${c}.dofs`] = dofs;
    named[`${c}.parameter`] = parameter && [parameter.thickness ?? 0, ...parameter.changes];
    samples.forEach(({ K, M }, s) => Object.assign(named, { [`${c}.K${s}`]: K, [`${c}.M${s}`]: M }));
  });
  return {
    ...named,
    loads: response?.loads.flatMap(({ dof, value }) => [dof, value]),
    outputs: response?.outputs,
    frequencies: response && [response.damping, ...response.frequenciesHz],
  };
}

/** Two clamped blocks, of which the first 18 DOFs of one are the last 18 of the other. */
function sample(): ParametricProblem {
  const mesh = { cells: 3, layers: 1, width: 1, thickness: 1 };
  const matrices = (change: number): ReturnType<typeof thickenedBlock> =>
    thickenedBlock(mesh, (u, v) => u === 1 && v === 1, change, true);
  const { K, M, places } = matrices(0), from = (first: number): number[] => places.map((_, i) => first + i);
  return parametric({
    components: [
      { dofs: from(0), K, M },
      { dofs: from(places.length - 18), thickness: 1, changes: [0, 0.1, 0.2, 0.3, 0.4], matrices },
    ],
    at: 0.15,
    response: { loads: [{ dof: 2, value: 1 }], frequenciesHz: [1000] },
  });
}

/** A structure at one design. Its modes are scored as those of any structure. */
export const parametricKind: Kind<ParametricProblem, DesignResult> = {
  eigenvalues: "some",
  size: ({ order, components }) => ({
    order,
    nonzeros: storedEntries(components.map(({ samples }) => samples[0].K)),
  }),
  data,
  sample,
  figures: (_, truth, results) => responseFigures(truth, results),
  pairing: (_, target = "smallest") => ({ rank: rankFor(target, true) }),
  score: (result, truth) => score(result.eigenvalues, truth),
  uncertainty: (problem, reference) => structureKind.uncertainty!(structureAt(problem), reference),
};
