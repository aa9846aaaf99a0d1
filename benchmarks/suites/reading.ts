import { mmread, ritzReader } from "../peers/catalogue.ts";
import type { Suite } from "../suite.ts";

const scipy = { name: "SciPy", program: mmread, megabytes: 200 };
const ours = { name: "Ritz", program: ritzReader, megabytes: 200 };
const against = [scipy, { ...ours, baseline: "SciPy", targetRatio: 1 / 4, targetMemoryRatio: 3 }];

/** The speed and memory of the Matrix Market reader. The target of a quarter is set against SciPy 1.10. */
export const reading: Suite = {
  id: "reading",
  summary: "A Matrix Market file of 200 MB beside SciPy's mmread, and the growth of the time with the size",
  plans: (profile) => [{
    type: "reading",
    id: "reading",
    title: "Reading Matrix Market files",
    repeats: { quick: 3, paper: 5, large: 9 }[profile],
    contests: [
      { work: "200 MB, by columns", entrants: against },
      { work: "200 MB, in scattered order", isScattered: true, entrants: against },
      {
        work: "Ten times the size",
        entrants: [
          { ...ours, name: "Ritz, 20 MB", megabytes: 20 },
          { ...ours, name: "Ritz, 200 MB", baseline: "Ritz, 20 MB", targetRatio: 12 },
        ],
      },
    ],
  }],
};
