// What a model holds, and the problem that it compiles to.
import type { CsrMatrix, Problem, VariableType } from "../types.js";
import type { Coefficient, Expression, Relation } from "./expression.js";
import type { Parameter } from "./symbols.js";
import type { VariableList } from "./variable-list.js";

/** @internal */
export interface Constraint {
  name: string;
  /** Its row in the problem. */
  index: number;
  relation: Relation;
  penalty: Coefficient;
}

/** The lists only grow, and each entry's index is its place in them. @internal */
export interface Definition {
  variables: VariableList;
  parameters: Map<string, Parameter>;
  constraints: Map<string, Constraint>;
  cardinality: { variables: number[]; atMost: number }[];
  objective: Expression;
  maximize: boolean;
}

/** The model's variables and constraints come first, in the order in which they were added. */
export interface ModelProblem extends Problem {
  P: CsrMatrix;
  q: Float64Array;
  A: CsrMatrix;
  l: Float64Array;
  u: Float64Array;
  lb: Float64Array;
  ub: Float64Array;
  penalty: Float64Array;
  offset: number;
  maximize: boolean;
  variableNames: string[];
  rowNames: string[];
  variableTypes?: VariableType[];
  cardinality?: { variables: number[]; atMost: number }[];
}
