/** What the offline stage hands to the online one. It holds no matrix of the finite element model. */
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Excitation } from "../../problems/excitation.ts";
import type { ComponentParameter } from "../../problems/parametric.ts";
import type { Interpolation } from "./interpolation.ts";

/** The way back to displacements: those at `rows` of the model's `dofs` are `shape` times some coordinates. */
export interface Recovery {
  readonly rows: Int32Array;
  readonly shape: DenseMatrix;
}

/** The interface DOFs that one set of components shares. It has a coordinate for each column of `shape`. */
export interface InterfaceGroup extends Recovery {
  /** The DOF that each coordinate is, until the group is reduced. */
  readonly dofs?: Int32Array;
}

/** A reduced component at one design. Its coordinates are those of its groups, then its own modal ones. */
export interface ReducedPart extends Recovery {
  /** Ascending. */
  readonly groups: Int32Array;
  readonly modes: number;
  readonly K: DenseMatrix;
  readonly M: DenseMatrix;
  /** Its own interface modes, cut into the rows of each of its groups. */
  readonly interfaceModes?: readonly DenseMatrix[];
  /** The factors of the stiffness that interpolation has given to its rigid motions, a column per coordinate. */
  readonly defect?: DenseMatrix;
}

/**
 * The blocks of T^T A_s T, for the nodes s of the interpolation and the constraint modes C_l of each sample l. A column
 * holds one block, or the lower triangle of a symmetric one, and s runs fastest.
 */
export interface ProjectedBlocks {
  /** C_0^T A_s C_0, then C_0^T A_s C_1 plus its transpose, then C_1^T A_s C_1, and so on. */
  readonly CC: DenseMatrix;
  /** C_l^T A_s N. */
  readonly CN: DenseMatrix;
  /** N^T A_s N. */
  readonly NN: DenseMatrix;
}

/** A reduced component at every design. */
export interface PartFamily {
  readonly groups: Int32Array;
  readonly rows: Int32Array;
  /** The kept rows of each C_l. With only one, the basis does not change. */
  readonly constraint: readonly DenseMatrix[];
  /** The kept rows of N. */
  readonly normal: DenseMatrix;
  /** The motions of its interface that are rigid at every design. */
  readonly rigid?: DenseMatrix;
  readonly K: ProjectedBlocks;
  readonly M: ProjectedBlocks;
}

/** How the interface is reduced: group by group from the components' own modes, or by modes of the assembly. */
export type InterfaceReduction =
  | { readonly kind: "local"; readonly modes: number; readonly cutoff: number }
  | { readonly kind: "system"; readonly modes: number };

/** A parametric reduced-order model. Make one with `parametricModel`, and use it with `evaluateModel`. */
export interface ParametricModel {
  /** That of the problem from which it was made. */
  readonly name: string;
  /** The id of the method that made it. */
  readonly method: string;
  /** The number of DOFs of the full structure. */
  readonly order: number;
  /** One for each parametric component, in the order in which a design lists its changes. */
  readonly parameters: readonly ComponentParameter[];
  /** The DOFs whose displacements it can give, ascending: those of `response`, or all. */
  readonly dofs: Int32Array;
  /** The harmonic load and the outputs of the problem, if it had them. */
  readonly response?: Excitation;
  /** How the matrices between the samples are found. */
  readonly interpolation: Interpolation;
  /** Whether rigid motions of the parametric components are kept free of strain. */
  readonly exactRigid: boolean;
  /** @internal */
  readonly interfaceReduction?: InterfaceReduction;
  /** @internal */
  readonly groups: readonly InterfaceGroup[];
  /** @internal */
  readonly fixed: readonly ReducedPart[];
  /**
   * One for each parameter.
   * @internal
   */
  readonly families: readonly PartFamily[];
}
