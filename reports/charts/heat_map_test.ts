import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { parseRecord } from "../../benchmarks/record/schema.ts";
import { storableFigures } from "../../benchmarks/record/storable.ts";
import { heatMap } from "../../src/problems/heat_map.ts";
import { renderReport } from "../render.tsx";
import { fourMethods, record } from "../test_records.ts";

const picture = (rows, columns) => ({
  title: "Map",
  rows: { label: "Row", count: rows },
  columns: { label: "Column", count: columns },
  label: "Entry",
  range: [0, 1] as const,
});

describe("a heat map", () => {
  it("keeps the entries of a small matrix, by rows", () => {
    const { heat, caption } = heatMap(picture(2, 3), (i, j) => i / 2 + j / 10);
    assertEquals(heat.values, [[0, 0.1, 0.2], [0.5, 0.6, 0.7]]);
    assertEquals([heat.x, heat.y, caption], [[0.5, 3.5], [0.5, 2.5], undefined]);
  });

  it("averages a large one over blocks, and says so", () => {
    const { heat, caption } = heatMap(picture(256, 256), (i, j) => +(i === j));
    assertEquals([heat.values.length, heat.values[5][5], heat.values[5][6]], [128, 0.5, 0]);
    assertStringIncludes(caption, "128 × 128 means");
  });

  it("passes through a record to the page, with null for a missing entry", async () => {
    const study = fourMethods();
    study.reference.figures = storableFigures([heatMap(picture(1, 2), (_, j) => j ? NaN : 0.25)]);
    const html = await renderReport(parseRecord(record(study), "run.json"));
    assertStringIncludes(html, "[[0.25,null]]");
    assertStringIncludes(html, `class="ramp"`);
  });
});
