import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { needs } from "../../testing/needs.ts";
import { property } from "../../testing/property.ts";
import { InputError } from "../errors.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { writeFiles } from "./output.ts";
import { readMatrix } from "./read_matrix.ts";
import { withFolder } from "./test_files.ts";
import { plain, scipy } from "./test_scipy.ts";
import { writerNamed } from "./write_matrix.ts";

const SAVE = `
import gzip, tarfile
rng = np.random.default_rng(1)
R = rng.standard_normal((4, 6)) * (rng.random((4, 6)) < 0.6)
R[-1, -1] = 1e-300
C, W = R + 1j * R[::-1], np.arange(24).reshape(4, 6) % 5
def expect(source, A): result[source] = plain(A)

for k, A in enumerate([R, C, np.asfortranarray(C), R.astype(">f8"), R.astype("f4"), R.astype("f2"), C.astype(">c8"), W > 1]
                      + [W.astype(t) for t in ["i1", "u1", ">i2", "u2", "i4", "u4", ">i8", "u8"]]):
    np.save(f"{k}.npy", A); expect(f"{k}.npy", A)
with open("v2.npy", "wb") as f: np.lib.format.write_array(f, R, (2, 0)); expect("v2.npy", R)
np.save("vector.npy", R[0]); expect("vector.npy", R[:1].T)
for save in [np.savez, np.savez_compressed]:
    save(save.__name__, K=R, data=C, note="text", cube=np.ones((2, 2, 2)))
    expect(save.__name__ + ".npz:k", R); expect(save.__name__ + ".npz:data", C)
for format in ["csc", "csr", "coo", "dia", "bsr"]:
    for packed, A in [(False, R), (True, C)]:
        S = sp.bsr_matrix(A, blocksize=(2, 3)) if format == "bsr" else sp.coo_matrix(A).asformat(format)
        sp.save_npz(f"{format}{packed}", S, packed); expect(f"{format}{packed}.npz", A)
S = sp.coo_matrix(R)
np.savez("coords", format="coo", shape=S.shape, data=S.data, coords=(S.row, S.col), _is_array=True); expect("coords.npz", R)
S = sp.csr_matrix(([1., 2, 3], [2, 0, 2], [0, 3]), (1, 3)); sp.save_npz("unsorted", S); expect("unsorted.npz", S)
large = rng.standard_normal((200, 200))
np.savez_compressed("large", first=large, second=R); expect("large.npz:first", large); expect("large.npz:second", R)

variables = dict(large=large, R=R, C=C, S=sp.csc_matrix(R), Z=sp.csc_matrix(C), W=W.astype("i2"), L=sp.csc_matrix(W > 1), O=sp.csc_matrix((2, 3)))
cell = np.empty(2, object); cell[0], cell[1] = "text", R
for packed in [False, True]:
    sio.savemat(f"{packed}.mat", dict(variables, note="text", cube=np.ones((2, 2, 2)), Problem=dict(title="t", A=variables["S"], aux=dict(c=cell))), do_compression=packed)
    for name, A in {**variables, "Problem.A": R, "Problem.aux.c{2}": R}.items(): expect(f"{packed}.mat:{name}", A)

for name, A, options in [("a.csv", R, dict(delimiter=",")), ("b.csv", C, dict(delimiter=",")), ("c.txt", R, dict(header="K"))]:
    np.savetxt(name, A, **options); expect(name, A)
S = sp.coo_matrix(R); np.savetxt("t.csv", np.c_[S.row, S.col, S.data], delimiter=","); expect("t.csv", R)

sio.mmwrite("m.mtx", S, precision=17); sio.mmwrite("b.mtx", C, precision=17)
for format in [tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT]:
    with tarfile.open(f"{format}.tar.gz", "w:gz", format=format) as tar:
        for source, name in [("b.mtx", "m_b.mtx"), ("c.txt", "README.txt"), ("m.mtx", "m.mtx")]: tar.add(source, "long" * 30 + "/m/" + name)
    expect(f"{format}.tar.gz", R); expect(f"{format}.tar.gz:m_b", C)
for name, member in [("0.npy", ""), ("cscTrue.npz", ""), ("True.mat", ":Z"), ("a.csv", "")]:
    with gzip.open(name + ".gz", "wb") as f: f.write(open(name, "rb").read())
    result[name + ".gz" + member] = result[name + member]

np.save("pickle.npy", sp.csc_matrix(R)); np.save("nan.npy", [[1, np.nan]]); np.save("record.npy", np.zeros(2, "f8,f8"))
`;

const withScipy = needs("scipy");

describe("Files from NumPy and SciPy", withScipy, () => {
  it("give exactly the matrices that were saved, or name the cure", () =>
    withFolder({}, async (at) => {
      const expected = Object.entries(await scipy(at(""), SAVE));
      assert(expected.length > 60);
      for (const [source, A] of expected) {
        assertEquals(plain((await readMatrix(at(source))).matrix), A, source);
      }
      assertMatch((await readMatrix(at("0.tar.gz"))).notices.join(), /also holds "m_b"/);
      const refusals = {
        "pickle.npy": /pickled objects.*save_npz/,
        "nan.npy": /Entry \(1, 2\).* not a finite number/,
        "record.npy": /astype/,
        "savez.npz:cube": /2 x 2 x 2, which is not a matrix/,
        "True.mat:cube": /2 x 2 x 2, which is not a matrix/,
        "True.mat:note": /no matrix "note"/,
      };
      for (const [source, message] of Object.entries(refusals)) {
        assertMatch((await assertRejects(() => readMatrix(at(source)), InputError)).message, message);
      }
    }));
});

const entry = fc.oneof(fc.constant(0), fc.nat(3), fc.double({ noNaN: true, noDefaultInfinity: true }));
/** Dense views with gaps, and sparse matrices. */
const matrices = fc.tuple(
  fc.integer({ min: 1, max: 5 }),
  fc.integer({ min: 1, max: 5 }),
  fc.array(entry, { minLength: 60, maxLength: 60 }),
  fc.constantFrom("real", "complex"),
  fc.boolean(),
).map(([rows, cols, data, field, isDense]) => {
  const A = new DenseMatrix(rows, cols, Float64Array.from(data), 6, field);
  return isDense ? A : SparseMatrix.fromDense(A);
});

const content = (format, matrix) => writerNamed(format).format([{ name: "K", matrix }], []);

const LOAD = `
import os
def load(name):
    if name.endswith("mtx"): return sio.mmread(name)
    if name.endswith("mat"): return sio.loadmat(name)["K"]
    if name.endswith("npz"): return np.load(name)["K"] if "K" in np.load(name) else sp.load_npz(name)
    if not open(name).read().startswith("row"): return np.loadtxt(name, complex, delimiter=",", ndmin=2)
    T = np.loadtxt(name, delimiter=",", skiprows=1, ndmin=2)
    return sp.coo_matrix((T[:, 2] + (1j * T[:, 3] if T.shape[1] > 3 else 0), T[:, :2].T.astype(int) - 1))
result = {name: plain(load(name)) for name in os.listdir()}
`;

describe("The writers", () => {
  const formats = ["mtx", "mat", "npz", "csv"];

  for (const format of formats) {
    it(`round-trip .${format} exactly`, () =>
      property(
        fc.asyncProperty(matrices, (A) =>
          withFolder({}, async (at) => {
            await writeFiles(at(""), { a: content(format, A) });
            const { matrix } = await readMatrix(at("a"));
            assertEquals([matrix.field, plain(matrix)], [A.field, plain(A)]);
          })),
        60,
      ));
  }

  it("give SciPy exactly the same matrices", withScipy, () =>
    withFolder({}, async (at) => {
      const samples = [SparseMatrix.fromDense(DenseMatrix.zeros(2, 3))];
      await property(fc.asyncProperty(matrices, (A) => void samples.push(A)), 15);
      const files = samples.flatMap((A, k) => formats.map((format) => [`${k}.${format}`, format, A]));
      await writeFiles(
        at(""),
        Object.fromEntries(files.map(([name, format, A]) => [name, content(format, A)])),
      );
      assertEquals(
        await scipy(at(""), LOAD),
        Object.fromEntries(files.map(([name, _, A]) => [name, plain(A)])),
      );
    }));

  it("put several matrices in a MATLAB file, under names that MATLAB takes", () =>
    withFolder({}, async (at) => {
      const notices = [],
        named = ["K", "1 a", "1-a"].map((name, k) => ({ name, matrix: DenseMatrix.diagonal([k]) }));
      await writeFiles(at(""), { a: writerNamed("mat").format(named, notices) });
      assertEquals((await readMatrix(at("a:x1_a_2"))).matrix.get(0, 0), 2);
      assertEquals(notices.length, 2);
    }));
});
