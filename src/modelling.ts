// The entry point qpwasm/model.
export { InputError } from "./errors.js";
export type { ModelProblem } from "./modelling/definition.js";
export type { Constant, Expression, Linear, Piecewise, Relation } from "./modelling/expression.js";
export { abs, dot, max, min, quadraticForm, square, sum, sumOfSquares } from "./modelling/functions.js";
export { type ConstraintOptions, Model, type ProblemOptions } from "./modelling/model.js";
export type { Conflict, Solution } from "./modelling/solution.js";
export type { Parameter, Variable } from "./modelling/symbols.js";
export type { ArrayOptions, KeyedOptions, VariableOptions } from "./modelling/variables.js";
export type { VariableType } from "./types.js";
