import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { kindOf } from "../benchmarks/kinds/catalogue.ts";
import * as catalogue from "../src/methods.ts";
import { HOMES, load, loadKind, loadMethod, needsStructure } from "./on_demand.ts";

describe("Loading on demand", () => {
  it("gives what the catalogues give", async () => {
    for (const method of catalogue.methods) {
      const { id, kind } = method;
      assert(await loadMethod(id, kind) === method, `${id} of ${kind}`);
      assert(await loadKind(kind) === kindOf(method), kind);
      assertEquals(await needsStructure(id), catalogue.needsStructure([id]), id);
    }
  });

  it("finds each listed method in its own module", async () => {
    for (const [kind, homes] of Object.entries(HOMES)) {
      for (const [id, path] of homes) {
        assert(Object.values(await load(path)).includes(catalogue.findMethod(id, kind)), `${id} of ${kind}`);
      }
    }
  });
});
