import { assert, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { membrane } from "../../datasets/membrane.ts";
import { helixBundle, publicProtein } from "../../datasets/proteins.ts";
import { protein } from "../../src/protein/protein.ts";
import { needs } from "../../testing/needs.ts";
import { findSuite } from "../catalogue.ts";
import { failuresOf } from "../record/failures.ts";
import { runSuites } from "../run_suites.ts";
import { denoProgram } from "./catalogue.ts";
import { factorEntries } from "./factor_entries.ts";
import { allRoots, interiorEigenvalues, lowestModes, networkModes, ordering } from "./tasks.ts";

/** The rows of a study at another size. Our native programs are left out. */
async function shrunk(id, change, failures = 0) {
  const [plan] = findSuite(id).plans("quick");
  const entrants = plan.entrants?.filter(({ name }) => !name.includes("native"));
  const plans = () => [{ ...plan, entrants, repeats: 1, ...change(plan) }];
  const [study] = await runSuites([{ id, plans }], "quick");
  assertEquals(failuresOf(study).slice(failures), []);
  return study.rows;
}

const statuses = (rows) => rows.map(({ status }) => status);
const atOrder = (order) => ({ contests }) => ({
  contests: contests.map((contest) => ({ ...contest, order })),
});

/** Options of a test that needs the first peer of a study, which CI need not have. */
async function withPeer(id) {
  return { ignore: "missing" in await findSuite(id).plans("quick")[0].entrants[0].program() };
}
const [phcpack, metis, prody] = await Promise.all(
  ["peers:phcpack", "peers:metis", "peers:prody"].map(withPeer),
);

describe("Kernels", () => {
  it("are timed and checked", async () => {
    assertGreater((await shrunk("kernels:product", atOrder(70)))[1].ratio, 0);
    await shrunk("kernels:factorisations", atOrder(70));
  });

  it("agree with each driver of LAPACK", needs("scipy"), async () => {
    const rows = await shrunk("kernels:lapack", atOrder(20));
    assertEquals(
      rows.filter(({ entrant, error }) => entrant.startsWith("LAPACK") && error < 1e-12).length,
      5,
    );
  });
});

describe("Peers", () => {
  it("may be missing or crash", async () => {
    const rows = await shrunk("peers:modes", ({ entrants }) => ({
      tasks: [lowestModes("membrane:12x9", 5)],
      entrants: [
        {
          name: "SLEPc",
          program: denoProgram("phc.ts", [], { name: "no-such-tool", debian: "its-package" }),
        },
        { name: "crash", program: () => ({ command: [Deno.execPath(), "eval", "Deno.exit(3)"] }) },
        entrants.at(-1),
      ],
    }), 1);
    assertEquals(statuses(rows), ["missing", "failed", "measured"]);
    assert(rows[0].note.endsWith("Install Debian's its-package."));
    assertEquals(rows[1].note, "It ended with exit code 3.");
    assertGreater(rows[2].peakBytes, 1e7);
  });

  it("are missing rows where the data is", async () => {
    const tasks = [networkModes("nothing", 2, () => publicProtein("nothing", "nothing.pdb"))];
    const rows = await shrunk("peers:prody", ({ entrants }) => ({ tasks, entrants: entrants.slice(-1) }));
    assertEquals(statuses(rows), ["missing"]);
  });

  it("give our modes: SLEPc and SciPy", needs("slepc", "scipy"), async () => {
    const [, scipy, ours] = await shrunk("peers:modes", () => ({ tasks: [lowestModes("solid:6x3x2", 5)] }));
    assertLess(Math.max(scipy.error, ours.error), 1e-9);
    assert(ours.aims.every(({ value }) => value > 0));
  });

  it("give the interior eigenvalues of the closed form: SLEPc's JD", needs("slepc"), async () => {
    const rows = await shrunk("peers:jd", () => ({ tasks: [interiorEigenvalues(16, 11, 3, 300)] }));
    assertEquals(statuses(rows), ["measured", "measured"]);
  });

  it("give our roots: PHCpack", phcpack, async () => {
    const rows = await shrunk("peers:phcpack", ({ entrants }) => ({
      tasks: [allRoots(3)],
      entrants: [...entrants.slice(0, 2), entrants.at(-1)],
    }));
    assertEquals(statuses(rows), ["measured", "measured", "measured"]);
  });

  it("give our network modes: ProDy", prody, async () => {
    const tasks = [networkModes("helices", 4, () => protein({ molecule: helixBundle(3, 8), model: "anm" }))];
    assertEquals(statuses(await shrunk("peers:prody", () => ({ tasks }))), [
      "measured",
      "measured",
      "measured",
    ]);
  });

  it("count the factor's entries as we do: METIS", metis, async () => {
    const [theirs, ours] = await shrunk("peers:metis", () => ({ tasks: [ordering("solid:6x3x2")] }));
    assertEquals([ours.error, ours.aims[0].value], [0, ours.entries / theirs.entries]);
  });
});

describe("factorEntries", () => {
  it("counts the fill of a path of three, by hand", () => {
    const { K } = membrane(3, 1);
    assertEquals([[0, 1, 2], [1, 0, 2]].map((rank) => factorEntries(K, Int32Array.from(rank))), [5, 6]);
    assertThrows(() => factorEntries(K, Int32Array.of(0, 0, 2)), RangeError);
  });
});

describe("Growth", () => {
  it("holds each size against its own closed form", async () => {
    const rows = await shrunk("growth:reference", ({ contests: [contest] }) => ({
      contests: [{
        ...contest,
        count: 3,
        entrants: contest.entrants.map((entrant, k) => ({ ...entrant, dataset: `membrane:${6 + 9 * k}x5` })),
      }],
    }));
    assertGreater(rows[1].aims[0].value, 0);
  });

  it("times the command line, and checks what it prints", async () => {
    const [row] = await shrunk("growth:start-up", ({ tasks }) => ({ tasks: tasks.slice(1) }));
    assertLess(row.error, 1e-10);
    assertEquals(row.aims[0].value, row.seconds);
  });
});
