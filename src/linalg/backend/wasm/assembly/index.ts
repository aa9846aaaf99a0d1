// AssemblyScript. The entry point of `deno task build:wasm`; ../kernels.ts declares these for TypeScript.
export * from "./bidiagonal";
export * from "./bidiagonal_qr";
export * from "./column_dots";
export * from "./cycle";
export * from "./fronts";
export * from "./sweeps";
export * from "./lu";
export * from "./lu_sweeps";
export * from "./pivoting";
export { gemm, gemmScratch } from "./product";
export * from "./tall_products";
export * from "./qr";
export * from "./reflections";
export { applyRotations, lineCount, rotationCount, rotationListSize } from "./rotation_lists";
export * from "./rotations";
export * from "./secular";
export * from "./triangular";
