/** Labels of the form "node.direction": their parts, and the DOFs that are named by them. */
import { InputError, listSome } from "../errors.ts";
import { quoted } from "./file_errors.ts";

/** The node and the direction of a label such as "17.3". A scalar point of Nastran has direction 0. */
export function parseLabel(label: string): { node: number; direction: number } | undefined {
  const match = /^(-?\d{1,12})\.(\d{1,2})$/.exec(label);
  return match ? { node: Number(match[1]), direction: Number(match[2]) } : undefined;
}

/** A number that ascends with the node and then the direction, which is below 100. */
export function dofKey(node: number, direction: number): number {
  return 100 * node + direction;
}

/** The label of a `dofKey`. */
export function labelOfKey(key: number): string {
  const node = Math.floor(key / 100);
  return `${node}.${key - 100 * node}`;
}

/** A node number that is free for new points: one more than the power of ten above all nodes, from 1001. */
export function firstFreeNode(labels: Iterable<string>): number {
  let highest = 999;
  for (const label of labels) highest = Math.max(highest, parseLabel(label)?.node ?? 0);
  return highest < 1e7 ? Number(`1e${String(highest).length}`) + 1 : highest + 1;
}

/** Labels for a message. They are a user's text. */
export function listLabels(labels: readonly string[]): string {
  return listSome(labels.map((label, k) => k < 8 ? quoted(label).slice(1, -1) : label));
}

/**
 * The rows that a list names, in its order. A number is a row. A text is a label ("17.3"), a node ("17"), some
 * directions of a node ("17.123"), or the same for a range of nodes ("10:20", "10:20.3").
 */
export function rowsNamed(
  what: string,
  list: readonly (number | string)[],
  labels?: readonly string[],
): number[] {
  if (list.every((item) => typeof item === "number")) return [...list];
  if (!labels) {
    throw new InputError(
      `The list of ${what} names nodes, but the matrices have no labels. Give a file of labels, or give rows as ` +
        "numbers in a problem file or with --set.",
    );
  }
  const dofs = labels.map(parseLabel), rows = labels.map((_, row) => row);
  const byLabel = Map.groupBy(rows, (row) => labels[row]),
    byNode = Map.groupBy(rows, (row) => dofs[row]?.node);
  const rowsOf = (item: string): number[] => {
    if (byLabel.has(item)) return byLabel.get(item)!;
    const [, from, to, directions] = /^(-?\d+)(?::(-?\d+))?(?:\.(\d+))?$/.exec(item) ?? [];
    const ofNodes = to === undefined
      ? byNode.get(Number(from)) ?? []
      : rows.filter((row) => dofs[row] && dofs[row].node >= Number(from) && dofs[row].node <= Number(to));
    const wanted = directions && [...directions].map(Number);
    const found = wanted ? ofNodes.filter((row) => wanted.includes(dofs[row]!.direction)) : ofNodes;
    if (
      found.length > 0 && (!wanted || wanted.every((d) => found.some((row) => dofs[row]!.direction === d)))
    ) return found;
    const hint = ofNodes.length > 0
      ? `They have only ${listLabels(ofNodes.map((row) => labels[row]))} there.`
      : `Their labels are ${listLabels(labels)}; an export may leave out nodes that are fixed.`;
    throw new InputError(
      `The list of ${what} names ${quoted(item)}, which the matrices do not list. ${hint}`,
    );
  };
  return [...new Set(list.flatMap((item) => typeof item === "number" ? item : rowsOf(item.trim())))];
}
