/** Small files in place of those that the manual takes to be the reader's own. */
import { join } from "node:path";
import { DenseMatrix, writeMatrix } from "../../mod.ts";
import { ROOT } from "./pages.ts";

const tridiagonal = (order: number, below: number, on: number, above: number): DenseMatrix =>
  DenseMatrix.of(order, order, (i, j) => [above, on, below][i - j + 1] ?? 0);

/** An ideal helix of 30 alanines, as its C-alpha atoms and one atom of each side chain. */
function helix(): string {
  const atoms = Array.from({ length: 60 }, (_, atom) => {
    const residue = atom >> 1, angle = residue * 100 * Math.PI / 180, radius = atom % 2 ? 3.3 : 2.3;
    const place = [radius * Math.cos(angle), radius * Math.sin(angle), 1.5 * residue];
    return `ATOM  ${`${atom + 1}`.padStart(5)}  ${atom % 2 ? "CB" : "CA"}  ALA A${
      `${residue + 1}`.padStart(4)
    }    ` +
      `${place.map((x) => x.toFixed(3).padStart(8)).join("")}  1.00${
        `${10 + residue}.00`.padStart(6)
      }           C\n`;
  });
  return `${atoms.join("")}END\n`;
}

/** Writes a damped chain K, M, C, a pencil A, B, a CalculiX job and a molecule. */
export async function writeStandIns(folder: string): Promise<void> {
  const matrices = {
    K: tridiagonal(150, -1e6, 2e6, -1e6),
    M: tridiagonal(150, 1, 4, 1),
    C: tridiagonal(150, -10, 21, -10),
    A: tridiagonal(150, -1.01, 2, -0.99),
    B: tridiagonal(150, 0.1, 1, 0.1),
  };
  for (const [name, matrix] of Object.entries(matrices)) {
    await writeMatrix(join(folder, `${name}.mtx`), matrix);
  }
  for (const [from, to] of [["sti.gz", "sti"], ["mas.gz", "mas"], ["dof", "dof"]]) {
    await Deno.copyFile(join(ROOT, "datasets", "sample", `bracket.${from}`), join(folder, `job.${to}`));
  }
  await Deno.writeTextFile(join(folder, "protein.pdb"), helix());
}
