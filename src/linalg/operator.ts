/** Linear maps that are known only by their products, and the counting of those products. */
import { InputError } from "../errors.ts";
import { abs, conj, fieldOfScalars, negate, simplify } from "./complex.ts";
import type { MatrixInput } from "./convert.ts";
import { counters } from "./counters.ts";
import { finiteMatrix } from "./dense/checks.ts";
import { DenseMatrix } from "./dense/matrix.ts";
import { copyStrided } from "./dense/vectors.ts";
import { commonField, type Field, type Scalar } from "./field.ts";
import { gemm } from "./multiply.ts";
import { SparseMatrix } from "./sparse/matrix.ts";
import { finiteSparse } from "./sparse/norms.ts";
import { withWorkspace } from "./workspace.ts";

/** A linear map. A preconditioner is one that applies an approximate inverse. */
export interface Operator {
  /** The rows of a block that `apply` returns. */
  readonly rows: number;
  /** The rows of a block that `apply` takes. */
  readonly cols: number;
  /** The field of every block that it is given. Complex blocks reach a real operator as real and imaginary parts. */
  readonly field: Field;
  /** A X. It may overwrite X, and may reuse the matrix that it returns. */
  apply(X: DenseMatrix): DenseMatrix;
  /** A^H X. */
  applyAdjoint?(X: DenseMatrix): DenseMatrix;
}

/** What the iterative methods take for a matrix. */
export type OperatorInput = MatrixInput | Operator;

/** Y := A X, leaving X alone. Both have one field, which is complex if A is and may be if A is not. */
export type Action = (X: DenseMatrix, Y: DenseMatrix) => unknown;

type Shape = Pick<Operator, "rows" | "cols" | "field">;

/**
 * An operator that takes blocks of either field, leaves them alone, and can write into a given matrix. It counts
 * nothing itself, so one that is built from others costs exactly their products.
 */
export class LinearMap implements Operator {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  /** A^H X, if it is known. */
  readonly applyAdjoint?: (X: DenseMatrix, into?: DenseMatrix) => DenseMatrix;

  /** The map of this shape with these actions. */
  constructor({ rows, cols, field }: Shape, readonly action: Action, readonly adjointAction?: Action) {
    [this.rows, this.cols, this.field] = [rows, cols, field];
    if (adjointAction) this.applyAdjoint = (X, into) => adjoint(this).apply(X, into);
  }

  /** A X, in a new matrix or in `into`, which must not overlap X. */
  apply(X: DenseMatrix, into?: DenseMatrix): DenseMatrix {
    const field = commonField(this, X, into ?? X);
    const Y = into ?? DenseMatrix.zeros(this.rows, X.cols, field);
    if (X.rows !== this.cols || Y.rows !== this.rows || Y.cols !== X.cols || Y.field !== field) {
      throw new RangeError(
        `Cannot apply a ${this.field} ${this.rows} x ${this.cols} operator to a ${X.field} ${X.rows} x ${X.cols} ` +
          `block, into a ${Y.field} ${Y.rows} x ${Y.cols} one`,
      );
    }
    if (X.cols > 0) this.action(X.asField(field), Y);
    return Y;
  }
}

/** Extends an action that takes only blocks of `field`: a complex block is cut into real and imaginary parts. */
export function byParts(field: Field, action: Action): Action {
  return (X, Y) => {
    if (X.field === field) return action(X, Y);
    const { cols } = X,
      parts = DenseMatrix.zeros(X.rows, 2 * cols),
      images = DenseMatrix.zeros(Y.rows, 2 * cols);
    for (let j = 0; j < 2 * cols; j++) copyStrided(X.column(j >> 1), j & 1, 2, parts.column(j), 0, 1);
    action(parts, images);
    for (let j = 0; j < 2 * cols; j++) copyStrided(images.column(j), 0, 1, Y.column(j >> 1), j & 1, 2);
  };
}

function requireFiniteImage(name: string, Y: DenseMatrix): void {
  for (let j = 0; j < Y.cols; j++) {
    const column = Y.column(j);
    for (let i = 0; i < column.length; i++) {
      if (Number.isFinite(column[i])) continue;
      const row = Y.field === "real" ? i : i >> 1;
      throw new InputError(`${name} returned ${column[i]} in row ${row}; its results must be finite.`);
    }
  }
}

/** The action of a user's function, which is handed a copy and whose result is checked. */
function checked(name: string, field: Field, apply: (X: DenseMatrix) => DenseMatrix): Action {
  return byParts(field, (X, Y) => {
    const image: unknown = apply(X.clone());
    if (!(image instanceof DenseMatrix)) throw new InputError(`${name} must return a DenseMatrix.`);
    if (image.rows !== Y.rows || image.cols !== Y.cols) {
      throw new InputError(
        `${name} returned a ${image.rows} x ${image.cols} matrix where ${Y.rows} x ${Y.cols} was expected.`,
      );
    }
    if (field === "real" && image.field !== field) {
      throw new InputError(`${name} returned a complex matrix, so its field must be "complex".`);
    }
    requireFiniteImage(name, image);
    Y.assign(image);
  });
}

function fromUser(name: string, A: Operator): LinearMap {
  const { rows, cols, field } = A;
  if (![rows, cols].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new InputError(`${name} needs whole numbers of rows and cols, not ${rows} and ${cols}.`);
  }
  if (field !== "real" && field !== "complex") {
    throw new InputError(`${name} needs the field "real" or "complex", not ${JSON.stringify(field)}.`);
  }
  const backward = A.applyAdjoint && checked(`${name}'s adjoint`, field, (X) => A.applyAdjoint!(X));
  return new LinearMap(A, checked(name, field, (X) => A.apply(X)), backward);
}

function fromMatrix(input: MatrixInput): LinearMap {
  const A = input instanceof SparseMatrix ? finiteSparse(input) : finiteMatrix("the matrix", input);
  return new LinearMap(A, (X, Y) => gemm("N", "N", 1, A, X, 0, Y), (X, Y) => gemm("T", "N", 1, A, X, 0, Y));
}

/** Whether the input is an operator and not a matrix. */
function isOperator(input: OperatorInput): input is Operator {
  return typeof (input as Operator).apply === "function";
}

/** The map at a fixed number of products per vector, whatever it counts inside. */
function costing(products: number, name: string, input: OperatorInput): LinearMap {
  const A = input instanceof LinearMap
    ? input
    : isOperator(input)
    ? fromUser(name, input)
    : fromMatrix(input);
  const counted = (action: Action): Action => (X, Y) => {
    const before = counters.products;
    action(X, Y);
    counters.products = before + products * X.cols;
  };
  return new LinearMap(A, counted(A.action), A.adjointAction && counted(A.adjointAction));
}

/** The input as a map that counts one product per vector, real or complex. A `LinearMap` is returned as it is. */
export function asOperator(input: OperatorInput, name = "The operator"): LinearMap {
  return input instanceof LinearMap ? input : costing(1, name, input);
}

/** The input, which stands for an approximate inverse, as a map that counts no products. */
export function asPreconditioner(input: OperatorInput, name = "The preconditioner"): LinearMap {
  return costing(0, name, input);
}

/** The identity. */
export function identityOperator(order: number): LinearMap {
  const copy: Action = (X, Y) => Y.assign(X);
  return new LinearMap({ rows: order, cols: order, field: "real" }, copy, copy);
}

/** A^H. */
export function adjoint(input: OperatorInput): LinearMap {
  const { rows, cols, field, action, adjointAction } = asOperator(input);
  if (!adjointAction) throw new InputError("This method needs an operator with an applyAdjoint function.");
  return new LinearMap({ rows: cols, cols: rows, field }, adjointAction, action);
}

/** Hands `use` the image A X, for an X over the field of the result. It is valid during that call only. */
function withImage(A: LinearMap, X: DenseMatrix, use: (image: DenseMatrix) => unknown): void {
  // A block is not borrowed, since its memory would be held long after.
  if (X.cols > 1) use(A.apply(X));
  else withWorkspace((borrow) => use(A.apply(X, borrow(A.rows, 1, X.field))));
}

/** The product of the operators as written: the last is applied first. */
export function compose(first: OperatorInput, ...others: OperatorInput[]): LinearMap {
  return others.map((each) => asOperator(each)).reduce((A, B) => {
    if (A.cols !== B.rows) {
      throw new RangeError(`Cannot multiply ${A.rows} x ${A.cols} by ${B.rows} x ${B.cols}`);
    }
    return new LinearMap(
      { rows: A.rows, cols: B.cols, field: commonField(A, B) },
      (X, Y) => withImage(B, X, (middle) => A.apply(middle, Y)),
      A.applyAdjoint && B.applyAdjoint &&
        ((X, Y) => withImage(adjoint(A), X, (middle) => B.applyAdjoint!(middle, Y))),
    );
  }, asOperator(first));
}

/** alpha A + beta B. A term with a zero coefficient costs no product. */
export function linearCombination(
  alpha: Scalar,
  first: OperatorInput,
  beta: Scalar,
  second: OperatorInput,
): LinearMap {
  const A = asOperator(first), B = asOperator(second), { rows, cols } = A;
  if (B.rows !== rows || B.cols !== cols) {
    throw new RangeError(`Expected two ${rows} x ${cols} operators, found a ${B.rows} x ${B.cols}`);
  }
  const sum = (a: Scalar, P: LinearMap, b: Scalar, Q: LinearMap): Action => (X, Y) => {
    if (abs(a) === 0) Y.clear();
    else P.apply(X, Y);
    if (simplify(a) !== 1) Y.scale(a);
    if (abs(b) !== 0) withImage(Q, X, (term) => Y.add(term, b));
  };
  return new LinearMap(
    { rows, cols, field: commonField(A, B, { field: fieldOfScalars([alpha, beta]) }) },
    sum(alpha, A, beta, B),
    A.applyAdjoint && B.applyAdjoint && sum(conj(alpha), adjoint(A), conj(beta), adjoint(B)),
  );
}

/** A - shift B, where B is the identity unless given. */
export function shifted(A: OperatorInput, shift: Scalar, B?: OperatorInput): LinearMap {
  const map = asOperator(A);
  return linearCombination(1, map, negate(shift), B ?? identityOperator(map.rows));
}
