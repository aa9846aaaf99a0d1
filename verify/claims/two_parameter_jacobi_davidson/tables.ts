/** Tables 7.1 and 7.2: outer steps and hits against the number of inner steps. */
import { knownSpectrum } from "../../../datasets/right_definite.ts";
import { mean } from "../../../src/linalg/sums.ts";
import { type Claim, once, remembered, SCIPY } from "../../claim.ts";
import { known, nameOf, type Row, rowOf, STAND_IN, type Variant } from "./study.ts";

const variants = (kind: Variant[0], ...steps: number[]): Variant[] => steps.map((m) => [kind, m]);
const ratios = (values: readonly number[]): number[] => values.slice(1).map((each, k) => each / values[k]);

/** Rows that are measured once, when first asked for. */
function table(
  measure: (variant: Variant) => Row,
): (list: readonly Variant[], column: keyof Row) => number[] {
  const row = remembered(measure);
  return (list, column) => list.map((variant) => row(variant)[column]);
}

function exterior(starts: number, profile?: "paper"): Claim[] {
  const column = table((variant) => rowOf(known(), variant, starts));
  const base = { source: `Table 7.1, n = 100, ${starts} starts`, standIn: STAND_IN, profile };
  const covers = ["jd2p-orthogonal", "jd2p-select-max-lambda", "jd2p-restart", "twopar-known-spectrum"];
  const few = variants("JO", 1, 2, 4, 8), steps = [105.4, 50, 26.7, 23.3];
  const safe = [...variants("JO", 1, 2, 4), ...variants("JS", 2, 4)], skew = variants("JS", 2, 4, 8);
  return [{
    ...base,
    covers,
    statement: "With a few inner steps, the largest lambda takes about as many outer steps as in the paper",
    labels: few.map(nameOf),
    published: steps,
    expected: {
      atLeast: steps.map((each) => each / 1.5),
      atMost: steps.map((each) => each * 1.5),
      origin: "the paper's means within a factor 1.5, as an independent SciPy computation has them",
    },
    measure: () => ({
      value: column(few, "steps"),
      remark: `In place of flops: ${
        column(few, "products").map(Math.round).join(", ")
      } products with a matrix.`,
    }),
  }, {
    ...base,
    covers,
    statement: "Each doubling of the inner steps, from 1 to 4, lowers the outer steps",
    labels: ["JO(2) / JO(1)", "JO(4) / JO(2)"],
    published: [50 / 105.4, 26.7 / 50],
    expected: { atMost: 0.99, origin: "the paper's ranking" },
    measure: () => ratios(column(few.slice(0, 3), "steps")),
  }, {
    ...base,
    covers: [...covers, "jd2p-skew"],
    statement: "With at most 4 inner steps the run ends at the largest lambda, in per cent of the starts",
    labels: safe.map(nameOf),
    published: [100, 100, 100, 100, 100],
    expected: { atLeast: 90, origin: "the paper, and an independent SciPy computation" },
    measure: () => column(safe, "hits"),
  }, {
    ...base,
    covers,
    statement: "With 32 inner steps JO mostly ends at another eigenvalue; its hits in per cent",
    published: 38,
    expected: { atMost: 49, origin: `${SCIPY}, which hits once in 20 starts` },
    measure: () => column([["JO", 32]], "hits")[0],
  }, {
    ...base,
    covers: ["jd2p-skew", "jd2p-orthogonal"],
    statement: "JS takes more outer steps than JO with as many inner steps; their ratio",
    labels: ["m = 2", "m = 4", "m = 8"],
    published: [96.4 / 50, 99.9 / 26.7, 63.9 / 23.3],
    expected: { atLeast: 1.01, origin: "the paper's ranking" },
    measure: () => column(skew, "steps").map((each, k) => each / column(few, "steps")[k + 1]),
  }];
}

function interior(starts: number, inner: number[], profile?: "paper"): Claim[] {
  const column = table((variant) => rowOf(known(), variant, starts, [0, 0]));
  const base = { source: `Table 7.2, ${starts} starts`, standIn: STAND_IN, profile };
  const covers = ["jd2p-select-target", "jd2p-orthogonal", "jd2p-skew"];
  const both = [variants("JO", ...inner), variants("JS", ...inner)];
  const published = [[15.9, 23.3, 41.4, 219.2], [21.1, 29, 47, 239.7]].map((row) =>
    row.slice(0, inner.length)
  );
  const hits = (): number[] => both.map((list) => mean(column(list.slice(0, 3), "hits")));
  return [{
    ...base,
    covers,
    statement: "Near (0, 0), fewer inner steps mean more outer steps; the ratios of the outer steps",
    labels: both.flatMap((list) => list.slice(1).map((each, k) => `${nameOf(each)} / ${nameOf(list[k])}`)),
    published: published.flatMap(ratios),
    expected: { atLeast: 1.01, origin: "the paper's ranking" },
    measure: () => ({
      value: both.flatMap((list) => ratios(column(list, "steps"))),
      remark: `Mean outer steps: ${
        both.flat().map((each) => `${nameOf(each)} ${column([each], "steps")[0].toFixed(1)}`).join(", ")
      }.`,
    }),
  }, {
    ...base,
    covers,
    statement: "With 40, 60 and 80 inner steps, most runs end at the eigenvalue nearest (0, 0), in per cent",
    labels: ["JO", "JS"],
    published: [87.3, 94.7],
    expected: { atLeast: 70, origin: "an independent SciPy computation, which hits 8 to 10 times in 10" },
    measure: () => ({
      value: hits(),
      remark:
        "The paper has JS hit more often than JO. So few starts, on other matrices, cannot rank the two.",
    }),
  }];
}

const larger = once(() => knownSpectrum(200, 1));

/** The claims of both tables. */
export const tableClaims: Claim[] = [
  ...exterior(5),
  ...exterior(20, "paper"),
  {
    source: "Table 7.1, n = 200, 20 starts",
    statement: "With at most 4 inner steps the run ends at the largest lambda, in per cent of the starts",
    covers: ["jd2p-orthogonal", "jd2p-skew"],
    standIn: STAND_IN,
    profile: "paper",
    labels: ["JO(2)", "JO(4)", "JS(4)"],
    published: [100, 100, 100],
    expected: { atLeast: 90, origin: "the paper" },
    measure() {
      const rows = [...variants("JO", 2, 4), ...variants("JS", 4)].map((each) => rowOf(larger(), each, 20));
      return {
        value: rows.map(({ hits }) => hits),
        remark: `Mean outer steps: ${
          rows.map(({ steps }) => steps.toFixed(1)).join(", ")
        }; the paper has 35.6, 25.7, 92.9.`,
      };
    },
  },
  ...interior(3, [80, 60, 40]),
  ...interior(10, [80, 60, 40, 20], "paper"),
];
