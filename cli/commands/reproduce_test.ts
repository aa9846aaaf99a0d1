import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { denoCommand } from "../../benchmarks/process/command.ts";
import { InputError } from "../../src/errors.ts";
import { writeFiles } from "../../src/io/output.ts";
import { report } from "./report.ts";
import { reproduce } from "./reproduce.ts";

const problem = (last) => JSON.stringify({ kind: "pencil", A: [[2, 1, 0], [1, 3, 1], [0, 1, last]] });

describe("ritz reproduce", () => {
  it("reruns a comparison from another folder, and notices a changed input", async () => {
    const folder = await Deno.makeTempDir(),
      [program, ...start] = denoCommand(import.meta.resolve("../main.ts"));
    const ritz = async (cwd, line) => {
      const env = { RITZ_CACHE: join(folder, "cache"), INIT_CWD: "" }, args = [...start, ...line.split(" ")];
      const { code, stdout, stderr } = await new Deno.Command(program, { args, cwd: join(folder, cwd), env })
        .output();
      return `${code} ${new TextDecoder().decode(stdout)}${new TextDecoder().decode(stderr)}`;
    };
    try {
      await writeFiles(folder, { "A.json": problem(4), "cut.json": "{" });
      const line =
        "compare A.json --methods arnoldi --count 1 --backend portable --seed 5 --repeats 2 --out r";
      assertMatch(await ritz(".", line), /^0 /);
      assertEquals([...Deno.readDirSync(join(folder, "cache/unfinished"))], []);
      assertMatch(await ritz("r", "reproduce run.json --threads 1"), /^0 Reproduced\. (\d+) of \1 numbers/);
      await writeFiles(folder, { "A.json": problem(5) });
      assertMatch(await ritz(".", "reproduce r"), /^1 Not reproduced.*\n.*fingerprint/);

      await assertRejects(() => reproduce(join(folder, "r"), { seed: 6 }), InputError, "the seed 5");
      await assertRejects(() => report([join(folder, "cut.json")], { out: folder }), InputError, "not JSON");
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
});
