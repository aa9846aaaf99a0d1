/** The Protein Data Bank's format of fixed columns (version 3.3). */
import type { Atom, BiologicalAssembly, Molecule } from "../problems/molecule.ts";
import { fileError, quoted } from "./file_errors.ts";

/** The name of a chain that has none. */
export const UNNAMED_CHAIN = "_";

const DECIMAL = /^ *[-+]?(\d+\.\d*|\.\d+) *$/;

/** The element of an atom of a polymer, where the file does not say. */
export function elementOf(name: string): string {
  return name === "SE" ? name : /[A-Z]/.exec(name)?.[0] ?? "";
}

/** Past 9999 programs count in hybrid-36, in hexadecimal, or not at all. */
function residueNumber(field: string, previous: number): number {
  if (/^ *-?\d+ *$/.test(field)) return Number(field);
  if (/^[A-Z][0-9A-Z]{3}$/.test(field)) return parseInt(field, 36) - parseInt("A000", 36) + 10000;
  return /^[0-9a-f]{4}$/.test(field) ? parseInt(field, 16) : previous;
}

function atomOf(line: string, previous: Atom | undefined, fail: (message: string) => never): Atom {
  const coordinate = (from: number): number => {
    const field = line.slice(from, from + 8);
    if (field.length === 8 && DECIMAL.test(field)) return Number(field);
    return fail(
      `Expected a coordinate with a decimal point in columns ${from + 1} to ${from + 8}, found ${
        quoted(field)
      }. ` +
        "The columns of a PDB file are fixed; the line may be shifted or cut short.",
    );
  };
  const position = [coordinate(30), coordinate(38), coordinate(46)] as const;
  const name = line.slice(12, 16).trim(),
    element = line.slice(76, 78).trim(),
    bFactor = Number(line.slice(60, 66));
  if (!Number.isFinite(bFactor)) {
    fail(`Expected a B-factor in columns 61 to 66, found ${quoted(line.slice(60, 66))}.`);
  }
  return {
    name,
    element: /^[A-Za-z]+$/.test(element) ? element.toUpperCase() : elementOf(name),
    residue: line.slice(17, 20).trim(),
    residueNumber: residueNumber(line.slice(22, 26), previous?.residueNumber ?? 1),
    insertion: line[26].trim(),
    alternate: line[16].trim(),
    // Programs for molecular dynamics name segments and not chains.
    chain: line.slice(20, 22).trim() || line.slice(72, 76).trim() || UNNAMED_CHAIN,
    position,
    bFactor,
  };
}

/** The assemblies of REMARK 350. A fault in one matters only to whoever asks for it. */
function assembliesOf(remarks: readonly { text: string; line: number }[]): BiologicalAssembly[] {
  const assemblies: { id: string; groups: { chains: string[]; placements: number[][] }[]; fault?: string }[] =
    [];
  for (const { text, line } of remarks) {
    const id = /^BIOMOLECULE: *(.*)/.exec(text)?.[1],
      chains = /^(APPLY THE FOLLOWING TO|AND) CHAINS:(.*)/.exec(text);
    if (id !== undefined) assemblies.push({ id: id.split(",")[0].trim(), groups: [] });
    const assembly = assemblies.at(-1);
    if (!assembly) continue;
    if (chains && chains[1] !== "AND") assembly.groups.push({ chains: [], placements: [] });
    const group = assembly.groups.at(-1);
    if (chains) group?.chains.push(...chains[2].match(/[^\s,]+/g) ?? []);
    if (!text.startsWith("BIOMT")) continue;
    if (text[5] === "1") group?.placements.push([]);
    const placement = group?.placements.at(-1), row = text.match(/-?\d*\.\d+/g)?.map(Number) ?? [];
    if (row.length === 4 && placement?.length === 4 * (Number(text[5]) - 1)) placement.push(...row);
    else assembly.fault ??= `Line ${line} is not the next row of a BIOMT matrix for a list of chains.`;
  }
  for (const assembly of assemblies) {
    const { groups } = assembly;
    if (
      groups.length > 0 &&
      groups.every(({ placements: all }) => all.length > 0 && all.every((T) => T.length === 12))
    ) continue;
    assembly.fault ??= "Its BIOMT matrices are missing or cut short.";
  }
  return assemblies;
}

/** The first model of a PDB file, with all its atoms. */
export function parsePdb(text: string, path: string, notices: string[]): Molecule {
  const atoms: Atom[] = [], remarks: { text: string; line: number }[] = [];
  let number = 0, models = 0, isOpen = false;
  const fail = (message: string): never => {
    throw fileError(path, message, number);
  };
  for (const line of text.split("\n")) {
    number++;
    if (line.startsWith("ATOM") || line.startsWith("HETATM")) {
      if (!isOpen) models++;
      isOpen = true;
      if (models === 1) atoms.push(atomOf(line, atoms.at(-1), fail));
    } else if (/^(END(MDL)?|MODEL)\b/.test(line)) isOpen = false;
    else if (line.startsWith("REMARK 350")) remarks.push({ text: line.slice(10, 72).trim(), line: number });
    else if (/^\W*(ATOM|HETATM)\W*\d/i.test(line)) {
      fail("A record must start in column 1, with ATOM or HETATM in capitals.");
    }
  }
  if (atoms.length === 0) throw fileError(path, "Expected a PDB file, but it has no ATOM record.");
  if (isOpen && text.startsWith("HEADER")) {
    notices.push(`${path} has a HEADER but no END after its atoms. Check that it was not cut short.`);
  }
  if (models > 1) notices.push(`${path} has ${models} models, and the first is used.`);
  return { atoms, assemblies: assembliesOf(remarks) };
}
