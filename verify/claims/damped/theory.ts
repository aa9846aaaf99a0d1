/** The full model, and the steps of the method. */
import { beamPart, dampedBeam } from "../../../datasets/damped.ts";
import { im, re } from "../../../src/linalg/complex.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { lu } from "../../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { addProduct, inner, multiply } from "../../../src/linalg/multiply.ts";
import { damped } from "../../../src/problems/damped.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import { Body } from "../../../src/reduction/damped/body.ts";
import { dampingCommutator } from "../../../src/reduction/damped/measures.ts";
import { dualCraigBampton } from "../../../src/reduction/damped/reductions.ts";
import {
  complexModes,
  halves,
  Relief,
  rigidStates,
  timesA,
} from "../../../src/reduction/damped/state_space.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { beam, dual, full, worstDistance } from "./beam.ts";

/** How much of the kept modes is left in G + sum t t^T / sigma, in G - sum t t^T / sigma, and in the method's own. */
function modesLeftInResidual(): number[] {
  const part = beam().parts![1],
    body = new Body(part, "Substructure 1", new Monitor()),
    rigid = rigidStates(body);
  const { basis, T } = complexModes(body, 9, rigid),
    loads = part.L.transpose().toDense(),
    AQ = timesA(body, basis);
  const G = new Relief(body, rigid).flexibility(loads);
  const amplitudes = multiply(T, lu(inner(basis, AQ)).solve(inner(halves(basis)[0], loads)));
  const own = new Relief(body, DenseMatrix.beside(rigid, basis)).flexibility(loads);
  return [...[1, -1].map((sign) => addProduct(G.clone(), basis, amplitudes, sign)), own]
    .map((X) => norm(inner(AQ, X)) / norm(inner(AQ, G)));
}

/** The beam joined by three constraints that mix deflection and slope, of which one is redundant. */
function mixedConstraints(): ReturnType<typeof damped> {
  const mix = DenseMatrix.fromRows([[1, 0.3], [-2, 0.1], [-1, 0.4]]);
  return damped({
    substructures: beam().parts!.map(({ K, C, M, L }) => ({ K, C, M, L: multiply(mix, L.toDense()) })),
  });
}

function realPositions(): number[] {
  return full().eigenvalues.flatMap((sigma, j) => im(sigma) === 0 ? j + 1 : []);
}

export const theoryClaims: Claim[] = [{
  source: "Section 6, equation (7)",
  statement: "The damping of the beam is not classical: C M^-1 K and K M^-1 C differ",
  covers: ["classical-damping-test"],
  published: "nonclassical",
  expected: { value: 0.56, absolute: 0.005, origin: `the relative norm of the commutator in ${SCIPY}` },
  measure: () => dampingCommutator(beam()),
}, {
  source: "Section 6.1",
  statement: "The 72 eigenvalues are 34 conjugate pairs, and real ones in the places 1, 2, 13 and 14",
  covers: ["state-space-modes"],
  labels: ["pairs", "first real", "second real", "third real", "fourth real"],
  published: [34, 1, 2, 13, 14],
  tolerance: {},
  measure: () => [full().eigenvalues.filter((sigma) => im(sigma) > 0).length, ...realPositions()],
}, {
  source: "Section 6.1",
  statement: "The real eigenvalues have the values of an independent computation",
  covers: ["state-space-modes"],
  labels: ["1", "2", "13", "14"],
  published: "not printed",
  expected: {
    value: [-1.212910662514, -56.8260323948, -5524.738684776, -5813.421145625],
    relative: 1e-10,
    origin: SCIPY,
  },
  measure: () => realPositions().map((place) => re(full().eigenvalues[place - 1])),
}, {
  source: "Section 6.1",
  statement: "Every pair has an imaginary part above 650",
  covers: ["state-space-modes"],
  labels: ["least", "greatest"],
  published: "above 650",
  expected: { value: [684.7153263363, 273995.4938982], relative: 1e-7, origin: SCIPY },
  measure() {
    const parts = full().eigenvalues.map(im).filter((part) => part > 0);
    return [Math.min(...parts), Math.max(...parts)];
  },
}, {
  source: "Section 6, Section 6.2",
  statement: "The floating part has 3 rigid states, and the 20 and 19 kept modes include 2 and 1 real ones",
  covers: ["state-space-rigid-modes", "state-space-modes"],
  labels: ["rigid, part 1", "rigid, part 2", "real, part 1", "real, part 2"],
  published: [0, 3, 2, 1],
  tolerance: {},
  measure() {
    const real = beam().parts!.map((part, s) => {
      const { T } = complexModes(new Body(part, "A substructure", new Monitor()), [20, 19][s]);
      // Each pair is a block of order 2 in the real Schur form.
      return T.rows - 2 * T.rowRange(1).diagonal().filter((below) => below !== 0).length;
    });
    return [...dual([20, 19]).model.details.rigidPerPart as number[], ...real];
  },
}, {
  source: "Appendix B",
  statement:
    "A rigid motion has a generalised mode exactly if no damper resists it: a free beam has 4, 3 and 2 " +
    "rigid states with dampers at 0, 1 and 2 nodes",
  covers: ["state-space-rigid-modes"],
  published: "a generalised mode for each r with C r = 0",
  expected: { value: [4, 3, 2], origin: "dim R + dim null(R^T C R)" },
  measure: () =>
    [[], [15], [12, 15]].map((dampers) => {
      const [, part] = damped({ substructures: [beamPart(0, 10, []), beamPart(10, 18, dampers)] }).parts!;
      return rigidStates(new Body(part, "The free beam", new Monitor())).cols;
    }),
}, {
  source: "Equation (53)",
  statement: "The residual flexibility is G less the sum of t t^T / sigma over the kept modes",
  covers: ["inertia-relief-flexibility"],
  labels: ["modes added", "modes subtracted, as printed", "the method's own"],
  published: "subtract the kept modes",
  expected: { value: [0, 2, 0], absolute: 1e-8, origin: "equation (42), by which B^-1 is minus that sum" },
  differs:
    "The sign is wrong. The share of the kept modes in the residual, shown here, must vanish; the printed " +
    "sign doubles it. The span, and so the eigenvalues, stay the same, but the closed-form blocks do not hold.",
  measure: modesLeftInResidual,
}, {
  source: "Section 5.3",
  statement: "With every mode kept, the dual assembly has the lowest 20 eigenvalues of the assembled beam, " +
    "under Boolean constraints and under general, redundant ones",
  covers: ["dual-assembly", "dcb-state-space"],
  labels: ["Boolean", "general"],
  published: "the same system",
  expected: { atMost: 1e-8, origin: `rounding; ${SCIPY} reaches 1e-9` },
  measure() {
    const exact = full().eigenvalues.slice(0, 20);
    return [beam(), mixedConstraints()].map((problem) =>
      worstDistance(dualCraigBampton(problem, { modes: [40, 33] }), exact)
    );
  },
}, {
  source: "Section 4",
  statement:
    "Without damping, 5 and 4 modes give two spurious negative eigenvalues omega^2 beside the lowest six",
  covers: ["dcb-undamped", "inertia-relief-flexibility", "spurious-mode-report"],
  labels: ["spurious", "spurious", "1", "2", "3", "4", "5", "6"],
  published: "negative eigenvalues appear",
  expected: {
    value: [
      -595327256.39,
      -1581722050.47,
      2465.99265017,
      96849.8709507,
      759351.668548,
      2916359.8142,
      7971996.93418,
      17803873.6292,
    ],
    relative: 1e-7,
    origin: SCIPY,
  },
  measure() {
    const { spuriousPoles, poles } = dualCraigBampton(beam(), { modes: [5, 4], basis: "undamped" });
    return [
      ...spuriousPoles.filter((sigma) => re(sigma) > 0).map((sigma) => -re(sigma) * re(sigma)),
      ...poles.map(im).filter((omega) => omega > 0).slice(0, 6).map((omega) => omega * omega),
    ];
  },
}, {
  source: "Section 5",
  statement:
    "Without damping the state-space method is not the undamped one, but MacNeal's model, which lacks the " +
    "residual mass: these are its frequencies with 10 and 8 modes",
  covers: ["dcb-state-space", "state-space-rigid-modes"],
  published: "not discussed",
  expected: {
    value: [49.6587639639, 311.209898251, 871.416063728, 1708.1175401, 2824.16704576, 4224.49257287],
    relative: 1e-7,
    origin: SCIPY,
  },
  measure: () =>
    dualCraigBampton(dampedBeam([]), { modes: [10, 8] }).poles.map(im).filter((omega) => omega > 0).slice(
      0,
      6,
    ),
}];
