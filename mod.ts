/**
 * Ritz reduces large models and solves eigenproblems, and measures each answer against a certified full-order solution.
 *
 * ```ts
 * import { craigBampton, referenceModes, solid } from "@ritz/ritz";
 *
 * const beam = solid(12, 3, 3);
 * const exact = referenceModes(beam, { count: 6 });
 * const reduced = craigBampton(beam, { count: 6 });
 * console.log(exact.certified, reduced.reducedOrder, reduced.eigenvalues[0] / exact.eigenvalues[0] - 1);
 * ```
 *
 * What is exported here keeps working in every later release. Other files, and members that are marked as internal,
 * may change. docs/api.md is the overview.
 * @module
 */

// Errors in the caller's input.
export { InputError } from "./src/errors.ts";
export { TooLargeError } from "./src/memory.ts";

// Back ends and threads.
export type { BackendName } from "./src/linalg/backend/backend.ts";
export {
  type BackendSettings,
  configure,
  nativeAvailable,
  withBackend,
} from "./src/linalg/backend/select.ts";

// Matrices and operators. Problems also take arrays of rows, and the matrices of ml-matrix.
export { type MatrixInput, toDense, toMlMatrix, toSparse } from "./src/linalg/convert.ts";
export { DenseMatrix } from "./src/linalg/dense/matrix.ts";
export type { Scaled } from "./src/linalg/dense/scaled.ts";
export type { Complex, Field, Scalar } from "./src/linalg/field.ts";
export type { Indices } from "./src/linalg/indices.ts";
export { type Matrix, multiply } from "./src/linalg/multiply.ts";
export type { Operator, OperatorInput } from "./src/linalg/operator.ts";
export { type FactoredInverse, factoredInverse as sparseLu } from "./src/linalg/sparse/lu/inverse.ts";
export { SparseMatrix } from "./src/linalg/sparse/matrix.ts";
export { Triplets } from "./src/linalg/sparse/triplets.ts";

// What every method is asked, and what it returns.
export type { Counts } from "./src/linalg/counters.ts";
export type { Coefficient } from "./src/problems/coefficient.ts";
export type { Curve, Figure, HeatMap } from "./src/problems/figure.ts";
export type { Progress, Request, RunOptions, Settings, Target } from "./src/problems/method.ts";
export type { Problem, ProblemKind } from "./src/problems/problem.ts";
export type {
  Certificate,
  Details,
  ModalResult,
  ReducedModel,
  ReductionResult,
  Result,
  Step,
  Value,
  Work,
} from "./src/problems/result.ts";

// Structures: K x = lambda M x, its certified modes and its reductions.
export { referenceModes, type ReferenceOptions } from "./src/eigen/reference.ts";
export type { Constraints } from "./src/problems/multipliers.ts";
export {
  type Structure,
  structure,
  type StructureInput,
  type SubstructureTree,
  toSourceRows,
} from "./src/problems/structure.ts";
export { algebraicSubstructuring } from "./src/reduction/algebraic/algebraic_substructuring.ts";
export type { AlgebraicOptions } from "./src/reduction/algebraic/options.ts";
export { amls, type AmlsOptions, enhancedAmls } from "./src/reduction/amls.ts";
export {
  craigBampton,
  type CraigBamptonOptions,
  enhancedCraigBampton,
} from "./src/reduction/craig_bampton.ts";
export {
  dynamicCondensation,
  type DynamicCondensationOptions,
} from "./src/reduction/dynamic_condensation.ts";
export { type ErrorBounds, errorBounds, type NoBounds } from "./src/reduction/error_bounds.ts";
export { type CondensationOptions, guyan, type GuyanOptions, irs } from "./src/reduction/guyan.ts";
export { iterativeCms, type IterativeCmsOptions } from "./src/reduction/newton_cms/iterative_cms.ts";
export { newtonCms, type NewtonCmsOptions } from "./src/reduction/newton_cms/newton_cms.ts";
export type { SubdomainSizes } from "./src/reduction/newton_cms/subdomains.ts";
export type { EnhancedOptions, SubstructuringOptions } from "./src/reduction/substructuring/options.ts";
export { reduceToTolerance, type ToleranceOptions } from "./src/reduction/tolerance.ts";

// Pencils and matrix polynomials.
export { arnoldi, type ArnoldiOptions } from "./src/eigen/arnoldi.ts";
export {
  blockInverseIteration,
  type BlockInverseIterationOptions,
  blockRqi,
} from "./src/eigen/block_corrections/inverse_iteration.ts";
export type { BlockIterationOptions } from "./src/eigen/block_corrections/iteration.ts";
export {
  iterativeCorrection,
  type IterativeCorrectionOptions,
  newtonSylvester,
  type NewtonSylvesterOptions,
} from "./src/eigen/block_corrections/newton.ts";
export type { InnerOptions } from "./src/eigen/block_corrections/sylvester.ts";
export {
  type SchwarzOptions,
  schwarzPreconditioner,
} from "./src/eigen/domain_decomposition/decomposition.ts";
export type {
  DecompositionOptions,
  SchwarzIterationOptions,
} from "./src/eigen/domain_decomposition/options.ts";
export {
  schwarzJacobiDavidson,
  type SchwarzJacobiDavidsonOptions,
} from "./src/eigen/domain_decomposition/schwarz_jacobi_davidson.ts";
export { jacobiDavidson } from "./src/eigen/jacobi_davidson/jacobi_davidson.ts";
export type { JacobiDavidsonOptions, StepReport } from "./src/eigen/jacobi_davidson/options.ts";
export { referencePolynomialPairs } from "./src/eigen/jacobi_davidson/polynomial_reference.ts";
export { lobpcg, type LobpcgOptions } from "./src/eigen/lobpcg/lobpcg.ts";
export { referencePairs } from "./src/eigen/pencil_reference.ts";
export type { PencilResult } from "./src/eigen/pencil_result.ts";
export { pencil, type PencilInput, type PencilProblem } from "./src/problems/pencil.ts";
export { polynomial, type PolynomialInput, type PolynomialProblem } from "./src/problems/polynomial.ts";

// Products of matrices.
export { explicitProduct, productArnoldi } from "./src/eigen/product/baselines.ts";
export type { ProductFit, ProductTuple } from "./src/eigen/product/cycle.ts";
export { jacobiDavidsonProduct } from "./src/eigen/product/jacobi_davidson.ts";
export type { ProductOptions } from "./src/eigen/product/options.ts";
export type { ProductArnoldiOptions } from "./src/eigen/product/periodic_arnoldi.ts";
export { referenceProduct } from "./src/eigen/product/reference.ts";
export type { ProductResult } from "./src/eigen/product/result.ts";
export { type ProductSvd, productSvd, type ProductSvdOptions } from "./src/eigen/product/svd.ts";
export type { ProductRequest } from "./src/eigen/product/wanted.ts";
export { product, type ProductInput, type ProductProblem } from "./src/problems/product.ts";

// Multiparameter problems.
export { type Coordinate, separableHelmholtz } from "./datasets/two_parameter.ts";
export {
  alternating,
  type AlternatingOptions,
  type AlternatingResult,
} from "./src/multiparameter/alternating/alternating.ts";
export type { Tuple } from "./src/multiparameter/equations.ts";
export type { HomotopyPath } from "./src/multiparameter/homotopy/findings.ts";
export { linearisedQuadratic } from "./src/multiparameter/homotopy/quadratic.ts";
export {
  diagonalHomotopy,
  fiberHomotopy,
  type HomotopyOptions,
  type HomotopyResult,
} from "./src/multiparameter/homotopy/solve.ts";
export { jacobiDavidsonTwoParameter } from "./src/multiparameter/jacobi_davidson/jacobi_davidson.ts";
export type { TwoParameterOptions } from "./src/multiparameter/jacobi_davidson/options.ts";
export { referenceRectangular } from "./src/multiparameter/macaulay/reference.ts";
export type { MacaulayResult } from "./src/multiparameter/macaulay/result.ts";
export { macaulayColumnSpace, macaulayNullSpace } from "./src/multiparameter/macaulay/solvers.ts";
export type { MacaulayOptions, NullSpaceOptions } from "./src/multiparameter/macaulay/tuples.ts";
export { type MultiparameterOptions, referenceMultiparameter } from "./src/multiparameter/reference.ts";
export { type MultiparameterResult, vectorsIn } from "./src/multiparameter/result.ts";
export {
  multiparameter,
  type MultiparameterInput,
  type MultiparameterProblem,
} from "./src/problems/multiparameter.ts";
export {
  rectangular,
  type RectangularInput,
  type RectangularProblem,
  type RectangularTerm,
} from "./src/problems/rectangular.ts";

// Roots of two polynomials.
export {
  type DeterminantalOptions,
  lin1,
  type Lin1Options,
  lin2,
  type Lin2Options,
} from "./src/multiparameter/bivariate/determinantal.ts";
export { referenceRoots } from "./src/multiparameter/bivariate/reference.ts";
export type { BivariateResult, RootOptions } from "./src/multiparameter/bivariate/solve.ts";
export { totalDegreeHomotopy } from "./src/multiparameter/bivariate/total_degree.ts";
export { bivariate, type BivariateInput, type BivariateProblem } from "./src/problems/bivariate.ts";

// Parametric models.
export { readParametricModel, writeParametricModel } from "./src/io/parametric_model_file.ts";
export type { Excitation, ExcitationInput } from "./src/problems/excitation.ts";
export {
  type ComponentMatrices,
  type ComponentParameter,
  type ComponentSample,
  parametric,
  type ParametricComponent,
  type ParametricComponentInput,
  type ParametricInput,
  type ParametricProblem,
} from "./src/problems/parametric.ts";
export {
  type DesignOptions,
  interpolatedModes,
  referenceParametric,
  structureAt,
} from "./src/reduction/parametric/full_model.ts";
export type { Interpolation } from "./src/reduction/parametric/interpolation.ts";
export type { ParametricModel } from "./src/reduction/parametric/model.ts";
export {
  mcProm,
  nxProm,
  parametricModel,
  type PromOptions,
  type PromResult,
  rebuiltCraigBampton,
} from "./src/reduction/parametric/nx_prom.ts";
export {
  type DesignResult,
  evaluateModel,
  type Evaluation,
  type EvaluationOptions,
} from "./src/reduction/parametric/online.ts";
export type { ForcedResponse } from "./src/reduction/parametric/response.ts";

// H2 reduction.
export {
  lti,
  type LtiInput,
  type LtiProblem,
  type StateSpace,
  type TransferFunction,
} from "./src/problems/lti.ts";
export { h2Global, type H2GlobalOptions } from "./src/reduction/h2/global.ts";
export { irka, type IrkaOptions } from "./src/reduction/h2/irka.ts";
export { h2Error, h2Norm } from "./src/reduction/h2/norm.ts";
export { referenceLti } from "./src/reduction/h2/reference.ts";
export type { H2Answer, H2Result } from "./src/reduction/h2/result.ts";
export type { StationaryPoint } from "./src/reduction/h2/stationary_points.ts";

// Integral operators.
export {
  integral,
  type IntegralInput,
  type IntegralKernelInput,
  type IntegralMatrixInput,
  type IntegralProblem,
} from "./src/problems/integral.ts";
export type { PerUnknown, Points } from "./src/problems/integral_geometry.ts";
export type { KernelName } from "./src/problems/integral_kernels.ts";
export {
  combinedDenseAmls,
  denseAmls,
  type DenseAmlsOptions,
  denseHAmls,
  type OneSidedAmlsOptions,
  type RecursiveAmlsOptions,
  recursiveDenseAmls,
  swappedDenseAmls,
} from "./src/reduction/integral/dense_amls.ts";
export { type ErrorRatios, errorRatios } from "./src/reduction/integral/error_ratio.ts";
export type { DenseAmlsModes, HMatrixOptions } from "./src/reduction/integral/options.ts";
export type { IntegralReduction } from "./src/reduction/integral/result.ts";
export {
  hLanczos,
  integralFullQr,
  integralLanczos,
  referenceIntegral,
} from "./src/reduction/integral/solvers.ts";

// Damped structures.
export {
  damped,
  type DampedInput,
  type DampedMatrices,
  type DampedProblem,
  dampedStructure,
  type SubstructureInput,
} from "./src/problems/damped.ts";
export { dampingCommutator, macMatrix, modalDamping } from "./src/reduction/damped/measures.ts";
export type { DampedModel } from "./src/reduction/damped/model.ts";
export type { DampedOptions } from "./src/reduction/damped/options.ts";
export type { PrimalBasis } from "./src/reduction/damped/primal.ts";
export {
  dampedCraigBampton,
  dualCraigBampton,
  type DualOptions,
  type PrimalOptions,
} from "./src/reduction/damped/reductions.ts";
export { referenceDamped } from "./src/reduction/damped/reference.ts";
export { frequencyResponse } from "./src/reduction/damped/response.ts";
export type { DampedReduction, DampedResult } from "./src/reduction/damped/result.ts";

// Proteins.
export { writeNmd } from "./src/io/nmd.ts";
export { type MoleculeFile, readMolecule } from "./src/io/protein_files.ts";
export type {
  Atom,
  BiologicalAssembly,
  DensityMap,
  Molecule,
  Placement,
  Position,
} from "./src/problems/molecule.ts";
export type {
  ElasticModel,
  PlacedAtom,
  ProteinInput,
  ProteinOptions,
  ProteinProblem,
  ProteinResult,
} from "./src/problems/protein.ts";
export { crossCorrelations, crossOrthogonality, modeOverlaps } from "./src/protein/fluctuations.ts";
export {
  networkModes,
  type ProteinReductionOptions,
  reduceProtein,
  referenceProtein,
} from "./src/protein/methods.ts";
export type { ProteinPartition } from "./src/protein/partition.ts";
export { protein } from "./src/protein/protein.ts";
export { adaptiveCraigBampton, type AdaptiveOptions } from "./src/reduction/adaptive/adaptive.ts";

// Files.
export type { MatrixFile } from "./src/io/format.ts";

export { readMatrix } from "./src/io/read_matrix.ts";
export type { DofNames } from "./src/io/problem_kind.ts";
export { type ReadOptions, readProblem } from "./src/io/read_problem.ts";
export { writeMatrix, type WriteOptions } from "./src/io/write_matrix.ts";

// Plug-ins.
export type {
  Plugin,
  PluginAnswer,
  PluginDataset,
  PluginKind,
  PluginMethod,
  PluginMethodBase,
  PluginOptions,
  PluginRequest,
  PluginSuite,
} from "./benchmarks/plugins/plugin.ts";

// Datasets.
export { loadDataset } from "./datasets/catalogue.ts";
export { membrane } from "./datasets/membrane.ts";
export { solid } from "./datasets/solid.ts";
