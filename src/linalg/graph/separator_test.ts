import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { property } from "../../../testing/property.ts";
import { range } from "../indices.ts";
import type { Graph } from "./graph.ts";
import { Splitter } from "./separator.ts";
import {
  anyGraph,
  disjointUnion,
  edgesOf,
  fromEdges,
  grid,
  renumbered,
  star,
  weightOf,
} from "./test_graphs.ts";

/** 0 or 1 for the side of each vertex, or 2 in the separator. */
function sidesOf(graph, fraction = 0.5) {
  const side = new Uint8Array(graph.size);
  new Splitter(graph).split(range(0, graph.size), fraction)?.forEach((part, k) =>
    part.forEach((v) => side[v] = k)
  );
  return side;
}

function sizes(graph: Graph, fraction?: number) {
  const side = sidesOf(graph, fraction);
  return [0, 1, 2].map((value) => weightOf(graph, side, value));
}

describe("Splitter", () => {
  it("leaves no edge between the sides", () => {
    property(fc.property(anyGraph, fc.constantFrom(0.01, 0.3, 0.5, 0.9), (graph, fraction) => {
      const side = sidesOf(graph, fraction);
      assert(edgesOf(graph).every(([u, v]) => side[u] + side[v] !== 1));
    }));
  });

  it("finds the middle line or plane of a grid", () => {
    assertEquals(sizes(renumbered(grid(19, 19))), [171, 171, 19]);
    assertEquals(sizes(renumbered(grid(9, 9, 9))), [324, 324, 81]);
  });

  it("finds the centre of a star, and the gap between two meshes", () => {
    assertEquals(sizes(star(201)), [100, 100, 1]);
    assertEquals(sizes(disjointUnion(grid(20, 10), grid(8, 25))), [200, 200, 0]);
  });

  it("gives side 0 its fraction", () => {
    for (const fraction of [0.2, 1 / 3, 0.75]) {
      const [first, second, separator] = sizes(grid(100, 12), fraction);
      assertAlmostEquals(first / (first + second), fraction, 0.01);
      assertEquals(separator, 12);
    }
  });

  it("cuts through light vertices, not heavy ones", () => {
    // A column weighs 50, but for one beside the middle that weighs 10.
    const light = (v: number) => v % 61 === 31;
    const graph = fromEdges(610, edgesOf(grid(61, 10)), (v) => light(v) ? 1 : 5);
    assertEquals(sizes(graph)[2], 10);
  });
});
