import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Matrix } from "ml-matrix";
import * as ritz from "./mod.ts";
import { craigBampton, structure, toMlMatrix } from "./mod.ts";
import { projectFile } from "./testing/needs.ts";

// Each of these is promised for every later release. Add a name only on purpose, and never take one away.
const VALUES = `
  DenseMatrix InputError SparseMatrix TooLargeError Triplets adaptiveCraigBampton algebraicSubstructuring
  alternating amls arnoldi bivariate blockInverseIteration blockRqi combinedDenseAmls configure
  craigBampton crossCorrelations crossOrthogonality damped dampedCraigBampton referenceDamped dampedStructure
  dampingCommutator denseAmls denseHAmls diagonalHomotopy dualCraigBampton dynamicCondensation
  enhancedAmls enhancedCraigBampton errorBounds errorRatios evaluateModel explicitProduct fewestModes
  fiberHomotopy frequencyResponse referenceParametric guyan h2Error h2Global h2Norm hLanczos integral
  integralFullQr integralLanczos referenceIntegral interpolatedModes irka irs iterativeCms
  iterativeCorrection jacobiDavidson jacobiDavidsonProduct jacobiDavidsonTwoParameter lin1 lin2
  linearisedQuadratic loadDataset lobpcg lti referenceLti macMatrix macaulayColumnSpace macaulayNullSpace
  mcProm membrane modalDamping modeOverlaps multiparameter multiply nativeAvailable networkModes newtonCms
  newtonSylvester nxProm parametric parametricModel pencil polynomial product productArnoldi productSvd
  protein referenceProtein readMatrix readMolecule readParametricModel readProblem rebuiltCraigBampton
  rectangular referenceRectangular recursiveDenseAmls reduceProtein reduceToTolerance referenceModes
  referenceMultiparameter referencePairs referencePolynomialPairs referenceProduct referenceRoots
  schwarzJacobiDavidson schwarzPreconditioner separableHelmholtz solid sparseLu structure structureAt
  swappedDenseAmls toDense toMlMatrix toSourceRows toSparse totalDegreeHomotopy vectorsIn withBackend
  writeMatrixMarket writeNmd writeParametricModel
`;
const TYPES = `
  AdaptiveOptions AlgebraicOptions AlternatingOptions AlternatingResult AmlsOptions ArnoldiOptions
  ArnoldiSettings Atom BackendName BackendSettings BiologicalAssembly BivariateInput BivariateProblem
  BivariateResult BlockInverseIterationOptions BlockIterationOptions Certificate Complex ComponentMatrices
  ComponentParameter ComponentSample CondensationOptions Constraints Coordinate Coupling
  CraigBamptonOptions Curve DampedInput DampedMatrices DampedModel DampedOptions DampedPart DampedProblem
  DampedReduction DampedResult DenseAmlsModes DenseAmlsOptions DensityMap DesignOptions DesignResult
  Details DofNames DualOptions DynamicCondensationOptions ElasticModel EnhancedOptions ErrorBounds
  ErrorRatios Evaluation EvaluationOptions Excitation ExcitationInput Field Figure ForcedResponse Geometry
  GuyanOptions H2GlobalOptions H2Result HMatrixOptions HeatMap HomotopyOptions HomotopyResult Indices
  IntegralInput IntegralKernelInput IntegralMatrixInput IntegralProblem IntegralReduction Interpolation
  IrkaOptions IterativeCmsOptions IterativeCorrectionOptions JacobiDavidsonOptions KernelName Lin1Options
  Lin2Options LobpcgOptions LtiInput LtiProblem MacaulayResult MacaulaySettings Matrix MatrixFile
  MatrixInput MatrixMarketOptions ModalResult Molecule MoleculeFile MultiparameterInput
  MultiparameterOptions MultiparameterProblem MultiparameterResult NewtonCmsOptions NewtonSylvesterOptions
  NoBounds OneSidedAmlsOptions Operator OperatorInput ParametricComponent ParametricComponentInput
  ParametricInput ParametricModel ParametricProblem PencilInput PencilProblem PencilResult PerUnknown
  Pieces PlacedAtom Placement Plugin PluginAnswer PluginDataset PluginKind PluginMethod PluginMethodBase
  PluginOptions PluginRequest PluginSuite Points PolynomialInput PolynomialProblem Position PrimalBasis
  PrimalOptions Problem ProblemKind ProductInput ProductOptions ProductProblem ProductRequest
  ProductResult ProductSvd ProductSvdOptions Progress PromOptions PromResult ProteinInput ProteinOptions
  ProteinPartition ProteinProblem ProteinReductionOptions ProteinResult ReadOptions RectangularInput
  RectangularProblem RecursiveAmlsOptions ReducedModel ReductionResult ReferenceOptions Request Result
  RootOptions RunOptions Scalar Scaled SchwarzJacobiDavidsonOptions SchwarzOptions Settings StateSpace
  StationaryPoint Step StepReport Structure StructureInput SubstructureInput SubstructureTree
  SubstructuringOptions Target ToleranceOptions TransferFunction TwoParameterOptions Value Work
`;

const words = (text) => text.match(/\w+/g).sort();

/** Runs a module from the project's folder, and returns what it prints. */
async function run(code, ...flags) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-prompt", ...flags, "-"],
    ...{ cwd: projectFile(""), env: { NO_COLOR: "1" }, stdin: "piped", stdout: "piped", stderr: "piped" },
  }).spawn();
  await new Blob([code]).stream().pipeTo(child.stdin);
  const { success, stdout, stderr } = await child.output();
  assert(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

describe("The module", () => {
  it("exports what is promised, and nothing else", async () => {
    assertEquals(Object.keys(ritz).sort(), words(VALUES));
    const source = await Deno.readTextFile(projectFile("mod.ts"));
    const lists = source.match(/^export .*?;/gms).map((line) => /\{(.*)\}/s.exec(line)[1]);
    const names = words(lists.join()).filter((name) => name !== "type" && !(name in ritz));
    assertEquals(names, words(TYPES));
  });

  it("has every name that the docs import from it, and docs/api.md has every function", () => {
    const read = (name) => Deno.readTextFileSync(projectFile(`docs/${name}`));
    const pages = [...Deno.readDirSync(projectFile("docs"))].filter(({ name }) => name.endsWith(".md"));
    const imported = pages.flatMap(({ name }) =>
      [...read(name).matchAll(/import (?:type )?\{([^}]*)\} from "(?:@ritz\/ritz|.*mod\.ts)"/g)].flatMap((
        [, list],
      ) => words(list))
    );
    assert(imported.length > 10);
    const promised = words(`type ${VALUES} ${TYPES}`), overview = read("api.md");
    assertEquals(imported.filter((name) => !promised.includes(name)), []);
    assertEquals(words(VALUES).filter((name) => !overview.includes(`\`${name}\``)), []);
  });

  it("takes ml-matrix matrices and gives them back", () => {
    const K = new Matrix([[2, -1, 0], [-1, 2, -1], [0, -1, 1]]);
    const { model } = craigBampton(structure({ K, partition: [0, -1, 1] }), { modes: 0, count: 1 });
    const T = toMlMatrix(model.expand(Matrix.eye(1)));
    // The first mass follows halfway, and the last one fully.
    [0.5, 1, 1].forEach((expected, i) => assertAlmostEquals(T.get(i, 0), expected, 1e-15));
    assertAlmostEquals(toMlMatrix(model.K).get(0, 0), T.transpose().mmul(K).mmul(T).get(0, 0), 1e-15);
  });

  it("runs the README's example without any permission", async () => {
    const [, example] = /```ts\n(.*?)```/s.exec(await Deno.readTextFile(projectFile("README.md")));
    const printed = (await run(example)).match(/\d\.\d+/g).map(Number);
    // The closed form for a fixed-free chain, and the Rayleigh quotient of the static shape.
    const expected = [...[1, 3, 5].map((k) => 4 * Math.sin(k * Math.PI / 14) ** 2), 0.5 / 2.25];
    assertEquals(printed.length, 4);
    expected.forEach((value, i) => assertAlmostEquals(printed[i], value, 1e-13));
  });
});
