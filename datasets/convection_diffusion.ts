/** A convection-diffusion operator: real and unsymmetric, with a spectrum in closed form. */
import { combine, kronecker } from "../src/linalg/sparse/combine.ts";
import { SparseMatrix } from "../src/linalg/sparse/matrix.ts";
import { pencil, type PencilProblem } from "../src/problems/pencil.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { requireBuildable } from "./sizes.ts";
import { tridiagonal } from "./tridiagonal.ts";

/** A diagonal scaling of condition about exp((3 + 2) / 2) = 12 makes the matrix symmetric, on any fine grid. */
const VELOCITY = { x: 3, y: 2 };

/** -u'' + velocity u' by central differences, on `size` inner points of the unit interval. */
function line(size: number, velocity: number): SparseMatrix {
  const cells = size + 1;
  return tridiagonal(size, [
    -cells * (cells + velocity / 2),
    2 * cells * cells,
    -cells * (cells - velocity / 2),
  ]);
}

/** 2 (1 - sqrt(1 - p^2) cos(k pi h)) / h^2 with the cell Peclet number p, in a form that does not cancel. */
function lineEigenvalues(size: number, velocity: number): number[] {
  const cells = size + 1, peclet = velocity / (2 * cells), root = Math.sqrt(1 - peclet * peclet);
  return Array.from({ length: size }, (_, k) => {
    const sine = Math.sin((k + 1) * Math.PI / (2 * cells));
    return 2 * cells * cells * (peclet * peclet / (1 + root) + 2 * root * sine * sine);
  });
}

/** -Laplace u + 3 u_x + 2 u_y on the unit square, with u = 0 on its edge and nx x ny inner points. */
export function convectionDiffusion(nx: number, ny: number): PencilProblem {
  const name = `convection-diffusion:${nx}x${ny}`;
  requireBuildable(name, [nx, ny], nx * ny, 5);
  const alongX = kronecker(line(nx, VELOCITY.x), SparseMatrix.identity(ny));
  return pencil({
    name,
    A: combine(1, alongX, 1, kronecker(SparseMatrix.identity(nx), line(ny, VELOCITY.y))),
  });
}

/** Its eigenvalues, which are real and positive: the lowest `count`, ascending, or all. */
export function convectionDiffusionEigenvalues(nx: number, ny: number, count: number = nx * ny): number[] {
  const alongY = lineEigenvalues(ny, VELOCITY.y);
  return lineEigenvalues(nx, VELOCITY.x)
    .flatMap((x, p) => alongY.slice(0, Math.floor(count / (p + 1))).map((y) => x + y))
    .sort((a, b) => a - b).slice(0, count);
}

/** The entry of the catalogue. */
export const convectionDiffusionDataset: Dataset = sizedDataset(
  "convection-diffusion",
  "Unsymmetric convection-diffusion operator with a closed-form spectrum, of any size",
  ["NXxNY", [50, 40]],
  (sizes) => convectionDiffusion(...sizes),
  (sizes, count) => convectionDiffusionEigenvalues(...sizes, count),
);
