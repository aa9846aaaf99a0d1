/** Writes DMIG cards in large field, for a Nastran deck to INCLUDE and select with K2GG and M2GG. */
import { InputError } from "../errors.ts";
import { toSparse } from "../linalg/convert.ts";
import { widthOf } from "../linalg/field.ts";
import { LAST_LINE, WRITTEN_BY_RITZ } from "./bulk_data.ts";
import { DMIG_FORMS, LAST_POINT } from "./dmig.ts";
import type { MatrixWriter, NamedMatrix } from "./format.ts";
import { firstFreeNode, listLabels, parseLabel } from "./labels.ts";
import { withNastranNames } from "./nastran_names.ts";

const FIELD = 16;

interface Point {
  node: number;
  direction: number;
}

/** A matrix with the point of each row and column. */
interface Placed extends NamedMatrix {
  rowPoints: Point[];
  columnPoints: Point[];
}

/** The writer of punch files. */
export const dmigWriter: MatrixWriter = {
  id: "dmig",
  extensions: [".pch", ".dmig", ".bdf"],
  holdsSeveral: true,
  holdsLabels: true,
  format(matrices, notices) {
    const placed = place(withNastranNames(matrices, notices), notices);
    notices.push("The fields of DMIG round each number to about 11 digits. OUTPUT4 keeps all 17.");
    return cards(placed);
  },
};

/** Gives each DOF the point that its label names, or a scalar point if Nastran has no such point. */
function place(matrices: readonly NamedMatrix[], notices: string[]): Placed[] {
  const lists = matrices.flatMap(({ labels, columnLabels }) => [labels ?? [], columnLabels ?? []]);
  const repeated = new Set(
    lists.flatMap((list) => list.toSorted().filter((label, k, all) => label === all[k - 1])),
  );
  const standIns = new Map<string, Point>(),
    replaced = new Set<string>(),
    first = firstFreeNode(lists.flat());
  const pointsOf = (labels: readonly string[] | undefined, length: number): Point[] => {
    const seen = new Map<string, number>();
    return labels?.map((label) => {
      const point = parseLabel(label);
      if (
        point && point.node > 0 && point.node <= LAST_POINT && point.direction <= 6 && !repeated.has(label)
      ) return point;
      const key = `${seen.set(label, (seen.get(label) ?? 0) + 1).get(label)} ${label}`;
      if (!standIns.has(key)) standIns.set(key, { node: first + standIns.size, direction: 0 });
      replaced.add(label);
      return standIns.get(key)!;
    }) ?? Array.from({ length }, (_, k) => ({ node: k + 1, direction: 0 }));
  };
  const placed = matrices.map((named) => {
    const { name, labels, columnLabels, matrix: { rows, cols } } = named;
    if (rows === 0 || cols === 0) {
      throw new InputError(`${name} is ${rows} x ${cols}, which DMIG cannot express.`);
    }
    const rowPoints = pointsOf(labels, rows);
    return {
      ...named,
      rowPoints,
      columnPoints: rows === cols && !columnLabels ? rowPoints : pointsOf(columnLabels, cols),
    };
  });
  const last = first + standIns.size - 1,
    unlabelled = matrices.filter(({ labels }) => !labels).map(({ name }) => name);
  if (standIns.size > 0) {
    if (last > LAST_POINT) throw new InputError(`DMIG has no points above ${LAST_POINT}. Write OUTPUT4.`);
    notices.push(
      `The DOFs ${listLabels([...replaced])} repeat, or are no grid and component of Nastran. ` +
        `They became the scalar points ${first} to ${last}, in their order.`,
    );
  }
  if (unlabelled.length > 0) {
    notices.push(`The rows of ${listLabels(unlabelled)} have no labels, so row i became scalar point i.`);
  }
  return placed;
}

/** As many digits as fit a large field. */
function realField(value: number): string {
  for (let decimals = 12;; decimals--) {
    const field = value.toExponential(decimals);
    if (field.length > FIELD) continue;
    if (Number.isFinite(Number(field))) return field.replace("e", "D");
    throw new InputError(`${value} is too large for DMIG. Write OUTPUT4.`);
  }
}

function line(first: string, width: number, fields: readonly (string | number)[]): string {
  const padded = fields.map((field, k) =>
    k === 0 && first.startsWith("DMIG") ? String(field).padEnd(width) : String(field).padStart(width)
  );
  return `${(first.padEnd(8) + padded.join("")).trimEnd()}\n`;
}

function* cards(matrices: readonly Placed[]): Generator<string> {
  yield `$ ${WRITTEN_BY_RITZ}\n`;
  const points = matrices.flatMap((
    placed,
  ) => [...placed.rowPoints, ...placed.columnLabels ? placed.columnPoints : []]);
  const scalars = Int32Array.from(
    new Set(points.filter(({ direction }) => direction === 0).map(({ node }) => node)),
  ).sort();
  for (let k = 0; k < scalars.length; k += 8) yield line("SPOINT", 8, [...scalars.subarray(k, k + 8)]);
  for (const placed of matrices) yield* matrixCards(placed);
  yield `${LAST_LINE}\n`;
}

function* matrixCards(
  { name, matrix, symmetric, comment, rowPoints, columnPoints }: Placed,
): Generator<string> {
  const { rows, cols, field, pointers, indices, values } = toSparse(matrix), width = widthOf(field);
  const isSquare = rowPoints === columnPoints, isTriangle = isSquare && symmetric;
  const form = isTriangle ? DMIG_FORMS.symmetric : isSquare ? DMIG_FORMS.square : DMIG_FORMS.rectangular;
  for (const text of comment?.match(/[ -~]{1,78}/g) ?? []) yield `$ ${text}\n`;
  yield line("DMIG", 8, [name, 0, form, 2 * width, 0, "", "", isSquare ? "" : cols]);

  const entry = (i: number, numbers: Iterable<number>): string =>
    line("*", FIELD, [rowPoints[i].node, rowPoints[i].direction, ...Array.from(numbers, realField)]);
  const isListed = new Uint8Array(rows);
  for (const i of indices) isListed[i] = 1;
  // Nastran stores a symmetric matrix whichever triangle it gets, but other readers want one of the two by grid.
  const isAfter = (a: Point, b: Point): boolean => (a.node - b.node || a.direction - b.direction) > 0;
  for (let j = 0; j < cols; j++) {
    let entries = "";
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      if (isTriangle && isAfter(rowPoints[indices[p]], columnPoints[j])) continue;
      entries += entry(indices[p], values.subarray(p * width, (p + 1) * width));
    }
    // A row or a column exists only if a card names it, so the empty ones get a zero.
    if (!isSquare && j === 0) isListed.forEach((listed, i) => entries += listed ? "" : entry(i, [0]));
    yield line("DMIG*", FIELD, [name, columnPoints[j].node, columnPoints[j].direction]) +
      (entries || entry(isSquare ? j : 0, [0]));
  }
}
