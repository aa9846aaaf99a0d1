/** The sizes of the two representations, and the paper's worked examples. */
import { denseSystem, fewTermSystem, namedSystem } from "../../../datasets/bivariate_systems.ts";
import { abs, divide, im, negate, re, times } from "../../../src/linalg/complex.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { asymptote, cubicTree, factoredTree } from "../../../src/multiparameter/bivariate/factored_tree.ts";
import {
  blockTerms,
  monomialRepresentation,
} from "../../../src/multiparameter/bivariate/monomial_representation.ts";
import {
  fullTree,
  greedyTree,
  keyOf,
  type Monomial,
  smallestTree,
  standardTree,
} from "../../../src/multiparameter/bivariate/monomial_trees.ts";
import {
  horner,
  substituted,
  type Triple,
  zerosOf,
} from "../../../src/multiparameter/bivariate/polynomial.ts";
import {
  ONE,
  type Representation,
  treeRepresentation,
  Y,
} from "../../../src/multiparameter/bivariate/tree.ts";
import { bivariate, type Polynomial, termsOf } from "../../../src/problems/bivariate.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { span } from "../measures.ts";
import { determinantError } from "./measures.ts";

const cubic = (): Polynomial => namedSystem("cubic-pair").p,
  dense = (n: number): Polynomial => denseSystem(n).p;
const typed = (p: string): Polynomial => bivariate({ p, q: "x" }).p;
const degrees = (first: number, last: number): string[] => span(first, last).map((n) => `n = ${n}`);
const firstRow = (M: DenseMatrix): number[] => span(0, M.cols - 1).map((j) => M.get(0, j));

function onTree(p: Polynomial, nodes: readonly Monomial[]): Representation {
  return monomialRepresentation(blockTerms(p), nodes);
}

/** The order of a pencil, provided that its determinant is p. */
function orderOf(pencil: Representation, p: Polynomial): number {
  return determinantError(pencil, p) <= 1e-12 ? pencil[0].rows : NaN;
}

const psi = (n: number): number => orderOf(onTree(dense(n), standardTree(n)), dense(n));
const factored = (p: Polynomial, specialCases = true): number =>
  orderOf(treeRepresentation(factoredTree(p, specialCases)), p);

/** Example 5.1, with either last term. */
const SPARSE = ["x^4y^2", "x^2y^4"].map((last) =>
  `1 + 2x + 3y + 4y^3 + 5x^2y^2 + 6x^4y + 7xy^4 + 8x^6 + 9${last}`
);

/** Example 6.4: the asymptote of the real zero of h. */
function realAsymptote(): NonNullable<ReturnType<typeof asymptote>> {
  const [, , next, h] = cubic(), s = zerosOf(h).find((z) => im(z) === 0)!;
  return { s, t: negate(divide(horner(next, s), horner([3, 2, 1].map((k, j) => times(k, h[j])), s))) };
}

/** Example 6.1, with x + `slope` y on the edge to the third node. */
function exampleTreeError(slope: number): number {
  const nodes: [number, Triple, Triple][] = [
    [-1, ONE, [1, 3, 2]],
    [0, [0, 1, -1], [1, 2, 0]],
    [1, [0, 1, slope], [0, 1, 3]],
    [0, [0, 2, -1], [0, 2, -1]],
  ];
  return determinantError(
    treeRepresentation(nodes.map(([parent, edge, f]) => ({ parent, edge, f }))),
    typed("1 + 4x + y + 6x^2 - 6xy + y^2 + x^3 + 3x^2y - xy^2 - 3y^3"),
  );
}

/** The pencil of a dense quartic, undone with the printed C = C' - s B'. It falls short of ours by u s C'. */
function printedQuartic(p: Polynomial): Representation {
  const [A, B, C] = treeRepresentation(factoredTree(p)), { s, t } = asymptote(p[4], p[3])!;
  const b = substituted(p, [ONE, [t, 1, s], Y]),
    u = asymptote(b[4].slice(0, 4).reverse(), b[3].slice(0, 3).reverse())!.s;
  return [A, B, C.toComplex().add(C.toComplex().add(B, s), negate(times(u, s)))];
}

/** Sections 3 and 5. */
export const monomialClaims: Claim[] = [
  {
    source: "Example 3.2",
    statement: "All monomials of degree below n give a representation of order n (n + 1) / 2",
    covers: ["lin-full"],
    labels: degrees(1, 6),
    published: [1, 3, 6, 10, 15, 21],
    tolerance: {},
    measure: () => span(1, 6).map((n) => orderOf(onTree(dense(n), fullTree(n)), dense(n))),
  },
  {
    source: "Fig. 5.4",
    statement: "The first representation has order psi(n), and no tree of monomials is smaller",
    covers: ["lin1", "lin1-sparse-tree"],
    labels: [...degrees(1, 8), ...degrees(1, 8).map((label) => `smallest, ${label}`)],
    published: [1, 3, 5, 8, 11, 15, 19, 24, 1, 3, 5, 8, 11, 15, 19, 24],
    tolerance: {},
    measure: () => [...span(1, 8).map(psi), ...span(1, 8).map((n) => smallestTree(termsOf(dense(n))).length)],
  },
  {
    source: "Eq. 5.4",
    statement: "psi(n) = n (n + 1) / 4 for even n",
    covers: ["lin1"],
    labels: ["n = 4", "n = 8", "n = 12"],
    published: [5, 18, 39],
    expected: { value: [8, 24, 48], origin: "n (n + 4) / 4" },
    differs: "The formula is misprinted: the paper's own trees have n (n + 4) / 4 nodes.",
    measure: () => [4, 8, 12].map(psi),
  },
  {
    source: "Example 5.1",
    statement: "The sparse polynomial of degree 6 needs 11 nodes, whether it ends in x^4 y^2 or in x^2 y^4",
    covers: ["lin1-sparse-tree"],
    published: [11, 11],
    tolerance: {},
    measure() {
      const systems = SPARSE.map(typed),
        greedy = systems.map((p) => orderOf(onTree(p, greedyTree(termsOf(p))), p));
      return {
        value: systems.map((p) => orderOf(onTree(p, smallestTree(termsOf(p))), p)),
        remark: `The heuristic takes ${greedy.join(" and ")}.`,
      };
    },
  },
  {
    source: "Fig. 5.2",
    statement: "The tree that is drawn serves the polynomial (5.3): the number of terms that it cannot reach",
    covers: [],
    labels: ["with x^4 y^2, as printed", "with x^2 y^4"],
    published: [0, 0],
    expected: { value: [1, 0], origin: "the definition of a tree" },
    differs: "The tree has neither x^3 y^2 nor x^4 y. It belongs to a polynomial that ends in x^2 y^4.",
    measure() {
      const drawn = "0,0 1,0 0,1 2,0 0,2 3,0 1,2 4,0 1,3 5,0 2,3".split(" ");
      const reaches = ([i, j]: Monomial): boolean =>
        i + j === 0 || drawn.includes(keyOf([i - 1, j])) || drawn.includes(keyOf([i, j - 1]));
      return SPARSE.map((text) => termsOf(typed(text)).filter((term) => !reaches(term)).length);
    },
  },
  {
    source: "Example 5.3",
    statement:
      "The first rows of A, B and C for the cubic, with 5xy moved to the node of y, where it may also stand",
    covers: ["lin1"],
    published: [1, 0, 0, 0, 0, 2, 4, 5, 7, 9, 3, 0, 6, 8, 10],
    tolerance: {},
    measure: () => onTree(cubic(), standardTree(3)).flatMap(firstRow),
  },
];

/** Section 6. */
export const factoredClaims: Claim[] = [
  {
    source: "Fig. 6.4",
    statement: "Algorithm 1 gives order theta(n)",
    covers: ["lin2"],
    labels: degrees(1, 8),
    published: [1, 2, 4, 6, 8, 11, 14, 17],
    tolerance: {},
    measure: () => span(1, 8).map((n) => factored(dense(n), false)),
  },
  {
    source: "Sections 6.1 and 6.2",
    statement: "The special cases save one node if n = 3k or n = 3k + 1",
    covers: ["lin2-cubic", "lin2-quartic"],
    labels: degrees(3, 10),
    published: [1, 1, 0, 1, 1, 0, 1, 1],
    tolerance: {},
    measure: () => span(3, 10).map((n) => factored(dense(n), false) - factored(dense(n))),
  },
  {
    source: "Section 3",
    statement:
      "Our orders lie below Khazanov's n^2 and Quarez's 2 binom(floor(n/2) + 2, 2): the largest ratio for n = 2 to 12",
    covers: ["size-khazanov", "size-quarez"],
    labels: ["lin1 to Khazanov", "lin1 to Quarez", "lin2 to Khazanov", "lin2 to Quarez"],
    published: "Both new representations are smaller",
    expected: {
      value: [3 / 4, 41 / 42, 1 / 2, 29 / 42],
      absolute: 1e-15,
      origin: "the formulas for psi and theta",
    },
    measure() {
      const x = span(2, 12), ours = { lin1: x.map(psi), lin2: x.map((n) => factored(dense(n))) };
      const theirs = { Khazanov: x.map((n) => n * n), Quarez: x.map((n) => ((n >> 1) + 2) * ((n >> 1) + 1)) };
      const curves = Object.entries({ ...ours, ...theirs }).map(([label, y]) => ({ label, x, y }));
      return {
        value: Object.values(ours).flatMap((a) =>
          Object.values(theirs).map((b) => Math.max(...a.map((order, k) => order / b[k])))
        ),
        figures: [{
          title: "Orders of the representations",
          x: { label: "degree" },
          y: { label: "order" },
          curves,
        }],
        remark: "The two older representations are not built: their orders are the formulas.",
      };
    },
  },
  {
    source: "Example 6.1",
    statement: "The printed matrix has the determinant p: its relative error",
    covers: ["lin2"],
    labels: ["with x + 3y, as in the matrix", "with x + y, as in the tree"],
    published: "No error",
    expected: { atLeast: [0.1, 0], atMost: [1, 1e-15], origin: "the expansion of the tree" },
    differs: "The matrix has -x - 3y where the tree has the edge x + y. The tree is right.",
    measure: () => [3, 1].map(exampleTreeError),
  },
  {
    source: "Example 6.2",
    statement: "The zeros and the coefficients of y for the cubic, up to conjugation",
    covers: ["lin2"],
    labels: ["re z1", "im z1", "z3", "re f2", "im f2", "f3", "re f4", "im f4"],
    published: [-0.0079857, 1.1259, -1.1269, 4.9681, 4.5036, 7.8882, 0.88972, 5.5576],
    tolerance: { relative: 1e-4 },
    measure() {
      const [, second, third, last] = factoredTree(cubic(), false);
      const [z1, z3] = [negate(second.edge[2]), divide(third.f[2], negate(third.f[1]))];
      const parts = (z: Triple[0]): number[] => [re(z), Math.abs(im(z))];
      return [...parts(z1), re(z3), ...parts(second.f[2]), re(third.f[2]), ...parts(last.f[2])];
    },
  },
  {
    source: "Example 6.2",
    statement: "With z1 = -0.0079857 - 1.1259i, f2 has the imaginary part 4.5036 y",
    covers: ["lin2"],
    published: 4.5036,
    expected: { value: -4.5036, relative: 1e-4, origin: SCIPY },
    differs: "The printed coefficients belong to the conjugate zero.",
    measure() {
      const { edge, f } = factoredTree(cubic(), false)[1];
      return Math.sign(im(edge[2])) * im(f[2]);
    },
  },
  {
    source: "Example 6.4",
    statement: "The shift t and the first rows of the cubic's pencil of order 3",
    covers: ["lin2-cubic"],
    labels: ["t", "A11", "A12", "A13", "B11", "B12", "B13", "C11", "C12", "im C13"],
    published: [-0.30873, 1.0307, -0.76665, 2.1611, 1.5317, -2.4833, 7, 2.2189, 2.8587, 7.8813],
    tolerance: { relative: 1e-4 },
    measure() {
      const line = realAsymptote(), pencil = treeRepresentation(cubicTree(cubic(), line)!);
      return [line.t.re, ...pencil.flatMap(firstRow).slice(0, -1), Math.abs(pencil[2].getComplex(0, 2).im)];
    },
  },
  {
    source: "Example 6.4",
    statement: "The zero s, and the real part of C13",
    covers: ["lin2-cubic"],
    published: [1.1269, 0.00559],
    expected: { value: [-1.1268857253651, 0.0558999612221], relative: 1e-10, origin: SCIPY },
    differs: "Two misprints: s has lost its sign, and the entry has a zero too many.",
    measure: () => [re(realAsymptote().s), re(cubicTree(cubic(), realAsymptote())![2].f[2])],
  },
  {
    source: "Section 6.1",
    statement:
      "The shift t removes y^2 from the cubic: the coefficient that is left, over the one without a shift",
    covers: ["lin2-cubic"],
    labels: ["as printed", "with a minus sign"],
    published: "Zero",
    expected: { value: [2, 0], absolute: 1e-13, origin: "the substitution" },
    differs: "The formula for t lacks its minus sign.",
    measure() {
      const { s, t } = asymptote(cubic()[3], cubic()[2])!;
      const left = (sign: number): number =>
        abs(substituted(cubic(), [ONE, [times(sign, t), 1, s], Y])[2][2]);
      return [left(-1) / left(0), left(1) / left(0)];
    },
  },
  {
    source: "Section 6.2",
    statement:
      "A quartic has a pencil of order 4, whose determinant is p after the printed back substitution",
    covers: ["lin2-quartic"],
    labels: ["order", "error as printed", "error with the factor 1 + u s"],
    published: [4, 0, 0],
    expected: { atLeast: [5, 0.01, 0], atMost: [5, 1e3, 1e-13], origin: "the substitution, and Table 7.1" },
    differs: "The order is 5, as in the paper's own table, and C' must be multiplied by 1 + u s.",
    measure() {
      const p = dense(4), pencil = treeRepresentation(factoredTree(p));
      return [pencil[0].rows, determinantError(printedQuartic(p), p), determinantError(pencil, p)];
    },
  },
  {
    source: "Table 7.2",
    statement:
      "With all terms of degree n and of degree up to m, the order is n for m = 1, and at most n + 1 + theta(m)",
    covers: ["lin2"],
    labels: [15, 20, 25, 30].flatMap((n) => [`n = ${n}, m = 1`, `n = ${n}, m = 3`]),
    published: "n, and at most n + 5",
    expected: { value: [15, 17, 20, 22, 25, 27, 30, 32], origin: SCIPY },
    measure: () =>
      [15, 20, 25, 30].flatMap((n) => [1, 3].map((m) => factoredTree(fewTermSystem(n, m).p).length)),
  },
];
