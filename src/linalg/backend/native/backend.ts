import { re } from "../../complex.ts";
import { Arena } from "../arena.ts";
import type { Backend } from "../backend.ts";
import { parallelBlas } from "../parallel_blas.ts";
import { withOwnThreadsOnly } from "../pool.ts";
import { nativeProducts } from "./blas.ts";
import { adviseHugePages } from "./huge_pages.ts";
import { nativeFactorisations } from "./lapack.ts";
import type { OpenBlas } from "./library.ts";
import { nativeSchur } from "./schur.ts";
import { nativeSvd } from "./svd.ts";

/** In doubles. Smaller arenas are mostly spare room, touched here and there. */
const SMALLEST_ADVISED_ARENA = 2 ** 21;

/** OpenBLAS wakes its threads for an eigenproblem of any order, and they then spin on beside the pool's. */
const SMALLEST_THREADED_EIGENPROBLEM = 256;

/** The back end on a loaded OpenBLAS. */
export function nativeBackend(library: OpenBlas): Backend {
  const products = nativeProducts(library),
    factorisations = nativeFactorisations(library),
    { addressOf } = Arena;
  const backend: Backend = {
    name: "native",
    description: library.description,
    ...products,
    gemm(opA, opB, alpha, A, B, beta, C): void {
      // Work in an arena alternates with the pool's, and OpenBLAS's own threads would spin on while that runs.
      const home = C.field === "real" ? Arena.holding(A, B, C) : undefined;
      if (!home) return products.gemm(opA, opB, alpha, A, B, beta, C);
      const sizes = [C.rows, C.cols, opA === "N" ? A.cols : A.rows] as const;
      const operands = [addressOf(A), A.ld, addressOf(B), B.ld] as const;
      parallelBlas(backend, home).gemm(
        opA,
        opB,
        ...sizes,
        re(alpha),
        ...operands,
        re(beta),
        addressOf(C),
        C.ld,
      );
    },
    ...factorisations,
    symmetricEigen(A, vectors): Float64Array {
      const solve = (): Float64Array => factorisations.symmetricEigen(A, vectors);
      return A.rows < SMALLEST_THREADED_EIGENPROBLEM ? withOwnThreadsOnly(backend, solve) : solve();
    },
    svd: nativeSvd(library),
    ...nativeSchur(library),
    arena(size): Arena {
      const arena = Arena.create(size);
      if (size >= SMALLEST_ADVISED_ARENA) adviseHugePages(arena.numbers);
      return arena;
    },
    prepareArray: adviseHugePages,
    useThreads: library.setThreads,
  };
  return backend;
}
