import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { property } from "../../testing/property.ts";
import { parseJson } from "./json.ts";

describe("JSON as people write it", () => {
  it("keeps what looks like a comment or a comma within text", () => {
    const text = '/* a */ { "a": "x//y /* ,] \\" ", // "b": [\n "b": [1, 2, /* 3, */ ], } // end';
    assertEquals(parseJson(text, "p"), { a: 'x//y /* ,] " ', b: [1, 2] });
  });

  it("means the same with comments between its tokens and commas after its last items", () => {
    const gap = fc.constantFrom("", " ", "\u00a0", '// ", ]\n', "/**/", "/* [\n, */ /*/ */");
    return property(
      fc.asyncProperty(fc.jsonValue({ maxDepth: 3 }), gap, gap, (value, before, after) => {
        const plain = JSON.stringify([value], null, 1);
        const text = plain.replace(/\n *([\]}]?)/g, (_, end) => end ? `${before},${after}${end}` : after);
        assertEquals(parseJson(text, "p"), JSON.parse(plain));
      }),
      200,
    );
  });
});
