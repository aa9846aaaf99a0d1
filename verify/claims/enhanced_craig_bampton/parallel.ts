/** Tables 1, 3 and 5: threads and times. Only bits, sizes and errors are judged. */
import { withBackend } from "../../../src/linalg/backend/select.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { craigBampton, enhancedCraigBampton } from "../../../src/reduction/craig_bampton.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { awaitWorkers } from "../../roll_call.ts";
import { converged } from "../measures.ts";
import { disorder, gains, middle, model, type Pair, ROUNDING, timeByPhase } from "../plain_and_enhanced.ts";
import { COUNT, type Family, NAMES, RINGS, SMALL_RING, TUBE } from "./models.ts";
import { sizesOf } from "./sizes.ts";

/** A pair on an automatic partition. `enhanced` runs on one thread, and `parallel` on two. */
interface ThreadedPair extends Pair {
  readonly standIn: string;
  parallel: Pair["enhanced"];
}

/** The paper's whole procedure, on the back end that promises equal bits. */
function threadedPair(
  { name, build, cutoffHz, standIn }: Family,
  parts: number,
  count: number,
): ThreadedPair {
  const whole = model(name, count, () => build(parts)), options = { count, parts, cutoffHz };
  const run = (method: typeof craigBampton, threads: number): Pair["plain"] =>
    once(() =>
      withBackend({ backend: "portable", threads }, () => {
        if (threads > 1) awaitWorkers();
        return converged(method(whole.problem(), options));
      })
    );
  return {
    label: `${name}, N = ${parts}, ${cutoffHz / 1000} kHz`,
    model: whole,
    names: NAMES,
    standIn: `${standIn}; here our partitioner cuts it`,
    plain: run(craigBampton, 1),
    enhanced: run(enhancedCraigBampton, 1),
    parallel: run(enhancedCraigBampton, 2),
  };
}

function differingEntries(A: DenseMatrix, B: DenseMatrix): number {
  const [a, b] = [A.clone().data, B.clone().data];
  return a.length === b.length ? a.filter((value, at) => value !== b[at]).length : NaN;
}

function equalBits(
  { label, standIn, enhanced, parallel }: ThreadedPair,
  about: Pick<Claim, "source" | "profile"> & { published: string },
): Claim {
  return {
    ...about,
    statement: `Two threads give the same reduced model and modes as one, to the bit (${label})`,
    covers: ["ecb-parallel", "ecb-blockwise", "graph-partition-interface"],
    standIn,
    labels: ["K", "M", "the mode shapes"].map((name) => `entries of ${name} that differ`),
    expected: { value: 0, origin: "the run on one thread, on the portable back end" },
    measure() {
      const one = enhanced(), two = parallel(), [nInt, , nRed] = sizesOf(two);
      const interiors = two.model.details.partSizes as readonly number[];
      const speedUp = (one.work.seconds / two.work.seconds).toFixed(2);
      return {
        value: [
          differingEntries(one.model.K, two.model.K),
          differingEntries(one.model.M, two.model.M),
          differingEntries(one.vectors, two.vectors),
        ],
        remark: [
          `Interiors of ${Math.min(...interiors)} to ${
            Math.max(...interiors)
          } DOFs, nInt = ${nInt}, nRed = ${nRed}.`,
          `One thread took ${timeByPhase(one)}, and two took ${timeByPhase(two)}.`,
          `That is a speed-up of ${speedUp} with ${navigator.hardwareConcurrency} logical cores, from single runs.`,
        ].join(" "),
      };
    },
  };
}

// Half the paper's cut-off keeps the default profile quick, and is still three times the highest mode wanted.
const ring = threadedPair({ ...SMALL_RING, cutoffHz: SMALL_RING.cutoffHz / 2 }, 8, 16);
const rings = Object.values(RINGS);

/** The claims. */
export const parallelClaims: Claim[] = [
  equalBits(ring, {
    source: "Tables 3 and 4",
    published: "16 logical cores cut the time by up to 70%: from 65.0 to 18.9 minutes on the ring in 8 parts",
  }),
  {
    source: "Figure 5",
    statement:
      `On an automatic partition too, enhancement gains two digits in the median mode (${ring.label})`,
    covers: ["graph-partition-interface", "craig-bampton", "ecb-blockwise", "relative-eigenvalue-error"],
    standIn: ring.standIn,
    labels: ["median gain above rounding", "breach of true <= enhanced <= plain"],
    published: "curves only",
    expected: {
      atLeast: [100, 0],
      atMost: [Infinity, ROUNDING],
      origin: "the gain on plane cuts, and the minimax principle",
    },
    measure: () => [middle(gains(ring)), disorder(ring)],
  },
  equalBits(threadedPair(TUBE, 4, COUNT), {
    source: "Tables 1 and 2",
    profile: "paper",
    published: "threads gain next to nothing on the tube: 0.1 to 0.6 minutes either way",
  }),
  {
    source: "Tables 3 and 4",
    statement: "The interface grows with the number of parts; the times are reported, and not judged",
    covers: ["ecb-parallel", "ecb-blockwise"],
    profile: "paper",
    standIn: SMALL_RING.standIn,
    labels: rings.map(({ parts }) => `nInt, N = ${parts}`),
    published: "the time is least at a moderate N: 8 for the ring, and 4 for the shaft",
    expected: { value: rings.map(({ sizes }) => sizes[0]), origin: SCIPY },
    measure() {
      const works = rings.map(({ enhanced }) => enhanced().work), times = works.map(({ seconds }) => seconds);
      const x = rings.map(({ parts }) => parts);
      const phases = ["constraint modes", "substructure modes", "residual flexibility", "enhancement"];
      return {
        value: rings.map(({ enhanced }) => sizesOf(enhanced())[0]),
        remark: `In single runs, the time was least at N = ${x[times.indexOf(Math.min(...times))]}.`,
        figures: [{
          title: "Time of enhanced Craig-Bampton against the number of parts",
          x: { label: "Parts, N", log: true },
          y: { label: "Seconds, from single runs" },
          curves: [
            { label: "total", x, y: times },
            ...phases.map((label) => ({ label, x, y: works.map(({ phases }) => phases[label]) })),
          ],
        }],
      };
    },
  },
];
