import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Matrix } from "ml-matrix";
import * as ritz from "./mod.ts";
import { craigBampton, structure, toMlMatrix } from "./mod.ts";
import { methods } from "./src/methods.ts";
import { projectFile } from "./testing/needs.ts";

// Each of these is promised for every later release. Add a name only on purpose, and never take one away.
const VALUES = `
  DenseMatrix InputError SparseMatrix TooLargeError Triplets adaptiveCraigBampton algebraicSubstructuring
  alternating amls arnoldi bivariate blockInverseIteration blockRqi combinedDenseAmls configure craigBampton
  crossCorrelations crossOrthogonality damped dampedCraigBampton dampedStructure dampingCommutator denseAmls
  denseHAmls diagonalHomotopy dualCraigBampton dynamicCondensation enhancedAmls enhancedCraigBampton
  errorBounds errorRatios evaluateModel explicitProduct fiberHomotopy frequencyResponse guyan h2Error
  h2Global h2Norm hLanczos integral integralFullQr integralLanczos interpolatedModes irka irs iterativeCms
  iterativeCorrection jacobiDavidson jacobiDavidsonProduct jacobiDavidsonTwoParameter lin1 lin2
  linearisedQuadratic loadDataset lobpcg lti macMatrix macaulayColumnSpace macaulayNullSpace mcProm membrane
  modalDamping modeOverlaps multiparameter multiply nativeAvailable networkModes newtonCms newtonSylvester
  nxProm parametric parametricModel pencil polynomial product productArnoldi productSvd protein readMatrix
  readMolecule readParametricModel readProblem rebuiltCraigBampton rectangular recursiveDenseAmls
  reduceProtein reduceToTolerance referenceDamped referenceIntegral referenceLti referenceModes
  referenceMultiparameter referencePairs referenceParametric referencePolynomialPairs referenceProduct
  referenceProtein referenceRectangular referenceRoots schwarzJacobiDavidson schwarzPreconditioner
  separableHelmholtz solid sparseLu structure structureAt swappedDenseAmls toDense toMlMatrix toSourceRows
  toSparse totalDegreeHomotopy vectorsIn withBackend writeMatrix writeNmd writeParametricModel
`;
const TYPES = `
  AdaptiveOptions AlgebraicOptions AlternatingOptions AlternatingResult AmlsOptions ArnoldiOptions Atom
  BackendName BackendSettings BiologicalAssembly BivariateInput BivariateProblem BivariateResult
  BlockInverseIterationOptions BlockIterationOptions Certificate Coefficient Complex ComponentMatrices
  ComponentParameter ComponentSample CondensationOptions Constraints Coordinate Counts CraigBamptonOptions
  Curve DampedInput DampedMatrices DampedModel DampedOptions DampedProblem DampedReduction DampedResult
  DecompositionOptions DenseAmlsModes DenseAmlsOptions DensityMap DesignOptions DesignResult Details
  DeterminantalOptions DofNames DualOptions DynamicCondensationOptions ElasticModel EnhancedOptions
  ErrorBounds ErrorRatios Evaluation EvaluationOptions Excitation ExcitationInput FactoredInverse Field
  Figure ForcedResponse GuyanOptions H2Answer H2GlobalOptions H2Result HMatrixOptions HeatMap
  HomotopyOptions HomotopyPath HomotopyResult Indices InnerOptions IntegralInput IntegralKernelInput
  IntegralMatrixInput IntegralProblem IntegralReduction Interpolation IrkaOptions IterativeCmsOptions
  IterativeCorrectionOptions JacobiDavidsonOptions KernelName Lin1Options Lin2Options LobpcgOptions LtiInput
  LtiProblem MacaulayOptions MacaulayResult Matrix MatrixFile MatrixInput ModalResult Molecule MoleculeFile
  MultiparameterInput MultiparameterOptions MultiparameterProblem MultiparameterResult NewtonCmsOptions
  NewtonSylvesterOptions NoBounds NullSpaceOptions OneSidedAmlsOptions Operator OperatorInput
  ParametricComponent ParametricComponentInput ParametricInput ParametricModel ParametricProblem PencilInput
  PencilProblem PencilResult PerUnknown PlacedAtom Placement Plugin PluginAnswer PluginDataset PluginKind
  PluginMethod PluginMethodBase PluginOptions PluginRequest PluginSuite Points PolynomialInput
  PolynomialProblem Position PrimalBasis PrimalOptions Problem ProblemKind ProductArnoldiOptions ProductFit
  ProductInput ProductOptions ProductProblem ProductRequest ProductResult ProductSvd ProductSvdOptions
  ProductTuple Progress PromOptions PromResult ProteinInput ProteinOptions ProteinPartition ProteinProblem
  ProteinReductionOptions ProteinResult ReadOptions RectangularInput RectangularProblem RectangularTerm
  RecursiveAmlsOptions ReducedModel ReductionResult ReferenceOptions Request Result RootOptions RunOptions
  Scalar Scaled SchwarzIterationOptions SchwarzJacobiDavidsonOptions SchwarzOptions Settings StateSpace
  StationaryPoint Step StepReport Structure StructureInput SubdomainSizes SubstructureInput SubstructureTree
  SubstructuringOptions Target ToleranceOptions TransferFunction Tuple TwoParameterOptions Value Work
  WriteOptions
`;

// The static members, and then those of an instance.
const MEMBERS = {
  DenseMatrix: [
    "beside diagonal fromParts fromRows identity of zeros",
    `add addAt addDiagonal asField assign block clear clone cols column columns conjugate data diagonal field get
     getComplex imaginaryPart interleaved ld putRows realPart rowRange rows scale scaleColumns scaleRows set
     takeColumns takeRows toComplex toRows transpose`,
  ],
  SparseMatrix: [
    "diagonal fromDense identity",
    "block cols diagonal field forEach get indices map nonzeros pointers rows toDense transpose values withoutZeros",
  ],
  Triplets: ["", "add addSymmetric cols compress field rows"],
};

const words = (text) => (text.match(/\w+/g) ?? []).sort();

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
    const names = words(lists.join().replaceAll(/\w+ as /g, "")).filter((name) =>
      name !== "type" && !(name in ritz)
    );
    assertEquals(names, words(TYPES));
  });

  it("has classes with the promised members, and no others", () => {
    const builtIn = ["length", "name", "prototype", "constructor"];
    const own = (...objects) =>
      objects.flatMap(Object.getOwnPropertyNames).filter((name) => !builtIn.includes(name)).sort();
    const samples = [ritz.DenseMatrix.identity(1), ritz.SparseMatrix.identity(1), new ritz.Triplets(1, 1)];
    for (const sample of samples) {
      const type = sample.constructor;
      assertEquals([own(type), own(sample, type.prototype)], MEMBERS[type.name].map(words));
    }
  });

  it("keeps every promised method, with every promised option", () => {
    // A line is "KIND ID: OPTIONS". Add to the file, and never take anything from it.
    const promised = Deno.readTextFileSync(projectFile("testing/stored/options.txt")).trim().split("\n");
    const present = methods.map(({ kind, id, options }) =>
      [`${kind} ${id}:`, ...Object.keys(options.shape).sort()].join(" ")
    );
    assertEquals(present.sort(), promised.sort());
  });

  it("promises no type that a program cannot name, and nothing without a doc comment", async () => {
    const lint = { args: ["doc", "--lint", "mod.ts"], cwd: projectFile(""), env: { NO_COLOR: "1" } };
    const report = new TextDecoder().decode((await new Deno.Command(Deno.execPath(), lint).output()).stderr);
    const hidden = [...report.matchAll(/references private type '(\w+)'/g)].map(([, name]) => name);
    // These two are ml-matrix's own.
    assertEquals(hidden.sort(), ["AbstractMatrix", "Matrix"]);
    const undocumented = [...report.matchAll(/\[missing-jsdoc\].*\s+--> (.*)/g)].map(([, place]) => place);
    assertEquals(undocumented, []);
  });

  it("checks the options of a function as the command line does", () => {
    const system = ritz.lti({ numerator: [1, 2], denominator: [1, 3, 3, 1] });
    const terms = [{ exponent: [0], matrix: [[1]] }, { exponent: [1], matrix: [[2]] }];
    const line = ritz.rectangular({ terms });
    const matrices = (change) => ({ K: [[1 + change]], M: [[1]] });
    const spring = ritz.parametric({ components: [{ matrices, changes: [0, 1, 2, 3, 4] }] });
    assertThrows(() => ritz.interpolatedModes(spring, "linear"), ritz.InputError, "interpolation cannot be");
    assertThrows(() => ritz.irka(system, { maxIterations: 0 }), ritz.InputError, "option maxIterations");
    assertThrows(() => ritz.h2Global(system, { route: "best" }), ritz.InputError, "option route");
    assertThrows(() => ritz.macaulayNullSpace(line, { tol: NaN }), ritz.InputError, "option tol");
    assertThrows(() => ritz.referenceRectangular(line, { maxDegree: 1.5 }), ritz.InputError, "maxDegree");
  });

  it("writes a matrix in each format, and reads it back with its labels", async () => {
    const folder = await Deno.makeTempDir(), rows = [[2, -0.5], [-0.5, 1]], labels = ["7.1", "7.2"];
    try {
      for (const extension of ["mtx", "mat", "npz", "csv", "op4", "pch"]) {
        await ritz.writeMatrix(`${folder}/K.${extension}`, rows, { labels });
        const read = await ritz.readMatrix(`${folder}/K.${extension}`);
        assertEquals([read.matrix.toDense().toRows(), read.labels], [rows, labels], extension);
      }
      await assertRejects(() => ritz.writeMatrix(`${folder}/A.mtx`, [[NaN]]), ritz.InputError, "finite");
      await assertRejects(
        () => ritz.writeMatrix(`${folder}/A.mtx`, [[1]], { labels }),
        ritz.InputError,
        "labels",
      );
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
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
