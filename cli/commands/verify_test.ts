import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { projectFile } from "../../testing/needs.ts";

const moduleAt = (path) => JSON.stringify(pathToFileURL(projectFile(path)).href);

/** Keeps two quick ones of the real claims: a table of plain AMLS, and the rod by both methods. */
const FEW_CLAIMS = `
  import { papers } from ${moduleAt("verify/papers.ts")};
  const paper = await papers[2]();
  const claims = paper.claims.filter(({ statement }) => /15,788 Hz|of a rod/.test(statement));
  papers[2] = () => ({ ...paper, claims });`;

/** Subtracts the static response of the dropped modes, where the enhanced basis should add it. */
const WRONG_SIGN = `
  import { TreeBasis } from ${moduleAt("src/reduction/substructuring/basis.ts")};
  const { expand } = TreeBasis.prototype;
  TreeBasis.prototype.expand = function (P, F) { return expand.call(this, P, F?.clone().scale(-1)); };`;

/** Every dense product is wrong in its seventh digit. */
const WRONG_PRODUCT = `
  import { portableBackend } from ${moduleAt("src/linalg/backend/portable/backend.ts")};
  const { gemm } = portableBackend;
  portableBackend.gemm = (opA, opB, alpha, ...rest) => gemm(opA, opB, alpha * (1 + 1e-6), ...rest);
  claims.shift();`;

const MADE_UP_PAPER = `
  import { papers } from ${moduleAt("verify/papers.ts")};
  import { testPaper } from ${moduleAt("verify/test_paper.ts")};
  papers[7] = () => ({ ...testPaper, claims: testPaper.claims.slice(-2) });`;

/** Runs the real command in a process that has first run `preamble`. */
async function verify(preamble, line) {
  const cwd = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(join(cwd, "preamble.js"), preamble);
    const args = [
      ...["run", "-A", "--config", projectFile("deno.json"), "--preload", join(cwd, "preamble.js")],
      projectFile("cli/main.ts"),
      ...`verify ${line} --backend portable --threads 1 --out .`.split(" "),
    ];
    const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
    const files = Object.fromEntries(
      [...Deno.readDirSync(cwd)].map(({ name }) => [name, Deno.readTextFileSync(join(cwd, name))]),
    );
    return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr), files };
  } finally {
    await Deno.remove(cwd, { recursive: true });
  }
}

const verdicts = ({ claims }) => claims.map(({ verdict }) => verdict);

describe("ritz verify", () => {
  it("passes sound methods, and prints the JSON that it stores", async () => {
    const { code, out, err, files } = await verify(FEW_CLAIMS, "2 --json"), ledger = JSON.parse(out);
    assertEquals([code, verdicts(ledger)], [0, ["reproduced", "consistent"]], err);
    assertEquals([ledger.format, ledger.version, ledger.settings.profile], ["ritz-ledger", 1, "quick"]);
    const { paper, source, covers, published, measured } = ledger.claims[0],
      counts = [13, 13, 12, 11, 11, 10];
    assertEquals([paper, source, covers.includes("amls")], [2, "Table 5, case 1", true]);
    assertEquals([published, measured], [counts, counts]);
    assertEquals(files["ledger.json"], out);
    assertStringIncludes(files["index.html"], "paper-02.html");
  });

  it("fails the enhanced method, and only that, when one of its signs is wrong", async () => {
    const { code, out, err, files } = await verify(FEW_CLAIMS + WRONG_SIGN, "2");
    assertEquals([code, verdicts(JSON.parse(files["ledger.json"]))], [1, ["reproduced", "failed"]], err);
    assertMatch(out, /failed +Enhanced transformation/);
    assertMatch(err, /^failed: paper 2, Enhanced transformation: /m);
    assertStringIncludes(files["paper-02.html"], "Enhanced transformation failed.");
  });

  it("fails when the matrix product is slightly wrong", async () => {
    const { code, out, err } = await verify(FEW_CLAIMS + WRONG_PRODUCT, "2 --json");
    assertEquals([code, verdicts(JSON.parse(out))], [1, ["failed"]], err);
  });

  it("skips a claim that lacks its data, unless told to require it", async () => {
    const [lenient, strict] = await Promise.all(
      ["7", "7 --require-data"].map((line) => verify(MADE_UP_PAPER, line)),
    );
    assertEquals([lenient.code, strict.code], [0, 1]);
    assertStringIncludes(lenient.err, "notice: Claims were skipped. Set RITZ_DATA.");
    assertStringIncludes(strict.err, "failed: paper 7, Table 6: Set RITZ_DATA.");
  });

  it("refuses an unknown paper, and writes nothing", async () => {
    const { code, out, err, files } = await verify("", "2 20");
    assertEquals([code, out, Object.keys(files)], [2, "", ["preamble.js"]]);
    assertMatch(err, /^error: There are no claims of a paper "20". Choose from/);
  });
});
