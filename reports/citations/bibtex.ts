/** Works as BibTeX and as prose. */
import { createHash } from "node:crypto";
import { shellCommand } from "../../benchmarks/process/shell.ts";
import type { RunRecord } from "../../benchmarks/record/schema.ts";
import { latexText } from "../browser/text_formats.ts";
import { counted, listed } from "../format.ts";
import works from "./works.json" with { type: "json" };

/** A BibTeX entry: its type, and its fields as plain text. A field that no source gave us is absent. */
export type Work = { type: string } & Partial<Record<string, string>>;

/** What a run record and a ledger both say of their run. */
export type Provenance = Pick<RunRecord, "created" | "command" | "environment" | "settings">;

const WORKS = new Map<string, Work>(Object.entries(works));

/** Letters that classic BibTeX would cut in two when it shortens or sorts a name. */
const ACCENTS: Record<string, string> = {
  "ř": "\\v{r}",
  "í": "\\'{i}",
  "č": "\\v{c}",
  "ø": "\\o",
  "ä": '\\"{a}',
};

/** The work that the catalogue calls by this author and year. */
export function findWork(cite: string): Work | undefined {
  return WORKS.get(cite);
}

/** As in `KimLee2014`. */
export function keyOf(cite: string): string {
  return cite.replace(/ and | et al\./g, "").replace("ø", "o").normalize("NFD").replace(/[^A-Za-z0-9]/g, "");
}

function fieldText(name: string, value: string): string {
  if (name === "doi" || name === "pages") return value;
  const text = latexText(value).replace(/./gu, (letter) => ACCENTS[letter] ? `{${ACCENTS[letter]}}` : letter);
  // The inner braces keep a title's capitals, and the name of a group in one piece.
  return name === "title" || (name === "author" && !value.includes(",")) ? `{${text}}` : text;
}

/** One entry. */
export function bibtex(key: string, { type, ...fields }: Work): string {
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    value ? `  ${name} = {${fieldText(name, value)}},\n` : []
  );
  return `@${type}{${key},\n${lines.join("")}}\n`;
}

/** The work as a line of a list of references, without its DOI. */
export function workText(work: Work): string {
  const { author = "", title, journal, booktitle, volume, number, pages, year, note } = work;
  const names = author.split(" and ").map((name) => name.split(", ").reverse().join(" "));
  const place = [journal ?? booktitle, volume, volume ? number && `(${number})` : undefined].filter(Boolean);
  const source = [
    place.join(" "),
    work.publisher ?? work.school ?? work.institution,
    !volume && number,
    pages,
    note,
    year,
  ];
  return `${[listed(names), title, source.filter(Boolean).join(", ")].filter(Boolean).join(". ")}.`
    .replaceAll("--", "–");
}

/** A run as a work. Its key depends on when and how it was run, so that two runs can be cited together. */
export function runWork(title: string, run: Provenance): { key: string; work: Work } {
  const { created, command, environment: { ritz, commit, deno, cpu }, settings: { backend, threads, seed } } =
    run;
  const digest = createHash("sha256").update(JSON.stringify([created, command])).digest("hex");
  return {
    key: `ritz-run-${digest.slice(0, 8)}`,
    work: {
      type: "misc",
      title,
      key: "Ritz",
      howpublished: `Run of Ritz ${ritz}${commit ? `, commit ${commit}` : ""}`,
      year: /^\d{4}/.exec(created)?.[0],
      note: `${shellCommand(["ritz", ...command])}; ${backend} back end, ${counted(threads, "thread")}, ` +
        `seed ${seed}, Deno ${deno}, ${cpu}, ${created}`,
    },
  };
}

/** Ritz itself, as in CITATION.cff. */
export function softwareWork({ environment: { ritz } }: Provenance): { key: string; work: Work } {
  return {
    key: `ritz-${ritz.replace(/[^\w.-]/g, "")}`,
    work: {
      type: "misc",
      author: "The Ritz authors",
      title: "Ritz: a benchmark and verification suite for model reduction and eigensolvers",
      note: `Version ${ritz}`,
    },
  };
}
