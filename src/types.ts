export type Numbers = ArrayLike<number>;

/** An array, or one number for every entry. `null` and magnitudes from 1e20 up are infinite. */
export type Side = ArrayLike<number | null> | number | null;

interface Shape {
  rows: number;
  cols: number;
}

/** Row-major. */
export interface DenseMatrix extends Shape {
  values: Numbers;
}

export interface CscMatrix extends Shape {
  colPtr: Numbers;
  rowIdx: Numbers;
  values: Numbers;
}

export interface CsrMatrix extends Shape {
  rowPtr: Numbers;
  colIdx: Numbers;
  values: Numbers;
}

export interface TripletMatrix extends Shape {
  rowIdx: Numbers;
  colIdx: Numbers;
  values: Numbers;
}

/** Indices start at 0 and may be unsorted; duplicates add up. */
export type Matrix = readonly Numbers[] | DenseMatrix | CscMatrix | CsrMatrix | TripletMatrix;

/**
 * minimise ½x'Px + q'x + offset + Σ penalty[i]·distance((Ax)[i], [l[i], u[i]]),
 * subject to l ≤ Ax ≤ u on the rows whose penalty is infinite, and lb ≤ x ≤ ub.
 */
export interface Problem {
  q: Numbers;
  /** Symmetric, of any inertia; absent for a linear program. */
  P?: Matrix | null;
  /** Read just this triangle of P. */
  triangle?: "upper" | "lower";
  A?: Matrix | null;
  l?: Side;
  u?: Side;
  lb?: Side;
  ub?: Side;
  /** Each row's ℓ1 weight. `Infinity`, the default, makes the row hard. */
  penalty?: Side;
  offset?: number;
  /** Maximise ½x'Px + q'x + offset, less the penalties. The multipliers are those of the negated problem. */
  maximize?: boolean;
  variableNames?: readonly string[];
  rowNames?: readonly string[];
  /** One for all the variables, or one for each. */
  variableTypes?: VariableType | readonly VariableType[];
  cardinality?: readonly CardinalityLimit[];
}

export const VARIABLE_TYPES = ["continuous", "integer", "binary", "semicontinuous", "semiinteger"] as const;
/** A binary is 0 or 1, and within its bounds. A "semi" variable is 0, or else within its bounds. */
export type VariableType = (typeof VARIABLE_TYPES)[number];

/** At most so many of the variables with these indices are nonzero. */
export interface CardinalityLimit {
  variables: Numbers;
  atMost: number;
}

/** minimise Σ weights[i]·((Cx)[i] − d[i])² + Σ ridge[j]·x[j]², with the constraints and penalties of a `Problem`. */
export interface LeastSquaresProblem extends Pick<
  Problem,
  "A" | "l" | "u" | "penalty" | "lb" | "ub" | "variableNames" | "rowNames" | "variableTypes" | "cardinality"
> {
  C: Matrix;
  d: Numbers;
  weights?: Numbers | number;
  ridge?: Numbers | number;
}

/** A matrix or a vector of ml-matrix, mathjs or ndarray, in that order. */
export type LibraryMatrix =
  | { readonly rows: number; readonly columns: number; get(row: number, column: number): number }
  | { size(): number[]; storage(): string; toJSON(): unknown }
  | { readonly shape: readonly number[]; get(...indices: number[]): number };

type Arrays =
  "P" | "A" | "C" | "q" | "d" | "l" | "u" | "lb" | "ub" | "penalty" | "weights" | "ridge" | "x0" | "y0" | "z0";

/** `T`, where any matrix or vector may also be a library's. */
export type WithLibraries<T> = { [Field in keyof T]: T[Field] | (Field extends Arrays ? LibraryMatrix : never) };

/** What `solve` takes: a `Problem`, whose q may be absent if P or A gives the size. */
export type ProblemInput = WithLibraries<Partial<Problem>> &
  (WithLibraries<{ q: Numbers }> | WithLibraries<{ P: Matrix }> | WithLibraries<{ A: Matrix }>);

export const METHOD_NAMES = [
  "reflective-newton",
  "active-set",
  "augmented-lagrangian",
  "interior-point",
  "dual-active-set",
  "branch-and-bound",
] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

/** What `auto` can run: the methods that can be asked for, and those that serve only as a first try. */
export const ATTEMPT_NAMES = [...METHOD_NAMES, "projected-gradient", "primal-dual-active-set"] as const;
export type AttemptName = (typeof ATTEMPT_NAMES)[number];

/** The status of the problem that an attempt worked on; or it suspected a conflict; or it used up its share of work. */
export type AttemptOutcome = Status | "conflict" | "over-budget";

/** What the augmented Lagrangian says of its last iteration, if it made one. */
export interface AttemptDetails {
  /** The weight r of its quadratic term, in the equilibrated units. */
  augmentation?: number;
  /** Gilbert and Joannopoulos's accuracy number: 1 if rounding did not disturb the linear solves, and less if it did. */
  accuracy?: number;
}

export interface AttemptReport extends AttemptDetails {
  method: AttemptName;
  iterations: number;
  outcome: AttemptOutcome;
}

/** In the caller's units, from the caller's data. */
export interface Residuals {
  primal: number;
  dual: number;
  gap: number;
}

export interface Progress {
  iteration: number;
  objective: number;
  residuals: Residuals;
  method: AttemptName;
  seconds: number;
  /** In branch and bound: the proven limit on the optimum, and the nodes so far. `objective` is the best point's. */
  bound?: number;
  nodes?: number;
}

/** What `solve` and a `Solver` report, on the thread where they run. */
export interface LiveProgress extends Progress {
  /** A copy of the iterate. It can be called only while `onProgress` runs. */
  x(): Float64Array;
}

export interface ReflectiveNewtonSettings {
  /** The most breakpoints that one exact line search crosses: the paper's k_u. */
  breakpoints?: number;
  /** Try to finish on the active face once ‖Dg‖² has fallen to this share of the objective's size. */
  finishBelow?: number;
}

/** One side of a variable's bounds, or of a row. */
export interface WorkingConstraint {
  kind: "bound" | "row";
  index: number;
  side: "lower" | "upper";
}

/** One step of the active-set method, from x to x + length·direction. */
export interface ActiveSetStep {
  /** The first phase looks for a feasible point, and the second for a minimum. */
  phase: 1 | 2;
  x: Float64Array;
  /** The constraints that left the working set since the step before. */
  dropped: WorkingConstraint[];
  /** The constraints that hold as equations along this step. */
  workingSet: WorkingConstraint[];
  /** The sign of the objective's curvature along the direction. */
  curvature: "positive" | "zero" | "negative";
  direction: Float64Array;
  /** With positive curvature, 1 is the whole Newton step. It is `Infinity` if nothing ends the step. */
  length: number;
  /** The constraint that ends the step, and joins the working set. */
  added?: WorkingConstraint;
}

export interface ActiveSetSettings {
  /** Called for each step. It turns presolve off, so that the rows keep their numbers. */
  onStep?: (step: ActiveSetStep) => void;
}

export interface AugmentedLagrangianSettings {
  /** How r follows the run. "constraint" declares the problem feasible. */
  control?: "fixed" | "constraint" | "constraint-change";
  /** The first r, in the equilibrated units. */
  initialAugmentation?: number;
  /** The factor by which the violation, less the smallest shift, should fall in each iteration. */
  desiredRate?: number;
  /** Progress counts as stalled once the logarithm of its rate is below this share of the best so far. */
  stallRatio?: number;
  /** r retreats when the conjugate gradients' accuracy number falls below this. */
  minimumAccuracy?: number;
  stepRule?: "armijo" | "goldstein" | "exact";
  strategy?: "hit-and-fix" | "more-toraldo";
  /** Leave a face when the gradient off it is this many times the gradient on it. */
  rosen?: number;
  /** "auto" is "cholesky" where the factor fits in memory, and "diagonal" elsewhere. */
  preconditioner?: "auto" | "none" | "diagonal" | "cholesky";
  /** With the Cholesky preconditioner: finish by solving the equations of the active set. */
  polish?: boolean;
}

export interface InteriorPointSettings {
  /** The most of Gondzio's correctors in an iteration. By default up to three, as the factorization costs more. */
  correctors?: number;
  /** Finish on the active set. By default, only with the default tolerances or a nonconvex P. */
  polish?: boolean;
}

export interface BranchAndBoundSettings {
  /** The search ends once the objective and the bound are within either gap. By default it is 1e-6 of the objective. */
  relativeGap?: number;
  absoluteGap?: number;
  /** Reaching it gives the status "iteration-limit". */
  nodeLimit?: number;
}

export interface Options {
  method?: "auto" | MethodName;
  /** Each residual must be within absolute + relative × its size. With neither: about eight digits in any units. */
  absoluteTolerance?: number;
  relativeTolerance?: number;
  /** Seconds. */
  timeLimit?: number;
  iterationLimit?: number;
  /** A start, feasible or not. */
  x0?: Numbers;
  y0?: Numbers;
  /** Without `x0`, each variable starts on the bound that its multiplier here points to. */
  z0?: Numbers;
  /** For a nonconvex problem: return the best of so many local searches. */
  starts?: number;
  seed?: number;
  /** Factor large sparse matrices on so many threads, where threads can run. The answer has the same bits. */
  threads?: number;
  /** Called before each iteration. Return `false` to abort. */
  onProgress?: (progress: LiveProgress) => boolean | void;
  /** Take out empty, free, singleton and repeated rows, and fixed variables. On by default, but for dense data and in a `Solver`. */
  presolve?: boolean;
  /** Add to P the least multiple of its own diagonal that makes it semidefinite, and solve that problem. */
  convexify?: boolean;
  activeSet?: ActiveSetSettings;
  interiorPoint?: InteriorPointSettings;
  reflectiveNewton?: ReflectiveNewtonSettings;
  augmentedLagrangian?: AugmentedLagrangianSettings;
  branchAndBound?: BranchAndBoundSettings;
}

export const STATUSES = [
  "optimal",
  "local-optimum",
  "infeasible",
  "unbounded",
  "iteration-limit",
  "time-limit",
  "aborted",
  "stalled",
] as const;
export type Status = (typeof STATUSES)[number];

export interface Result {
  status: Status;
  /** For a person: a sentence on the status, and then any hints and warnings. */
  message: string;
  x: Float64Array;
  /** Px + q + A'y + z = 0. A multiplier is positive at an upper side and negative at a lower one. */
  y: Float64Array;
  z: Float64Array;
  /** Ax. Every solve gives it, but a result that was stored may lack it. */
  rowValues?: number[];
  /** With the penalties and the offset. */
  objective: number;
  residuals: Residuals;
  /** The last method that ran. */
  method: AttemptName;
  /** Everything that ran, in order. It is absent from a stored result that was written without it. */
  attempts?: AttemptReport[];
  iterations: number;
  seconds: number;
  /** If infeasible, or stalled on the closest feasible problem: the smallest s, in the Euclidean norm, with l ≤ Ax + s ≤ u for some x within its bounds. */
  shift?: Float64Array;
  /** If unbounded: the objective falls without limit along x + t·direction. */
  direction?: Float64Array;
  /** After branch and bound: no allowed point has a better objective than `bound`, and the tree had so many `nodes`. */
  bound?: number;
  nodes?: number;
  /** With `convexify`: the multiple of its diagonal that was added to P. */
  convexified?: number;
  /** If there are any: sentences about input that was accepted and is probably not what was meant. */
  warnings?: string[];
}

/** What varies in a batch: each field is the items' values end to end. A matrix's are in the problem's pattern. */
export type BatchItems = { [Field in "q" | "P" | "A"]?: Numbers } & {
  [Field in "l" | "u" | "lb" | "ub"]?: ArrayLike<number | null>;
};

/** The items' results end to end: item k has `status[k]`, and `x.subarray(k * n, (k + 1) * n)`. */
export interface BatchResult extends Pick<Result, "x" | "y" | "z" | "warnings"> {
  status: Status[];
  objective: Float64Array;
}

/** The fields that `Solver.update` replaces. Sizes stay as they are. */
export type Changes = Partial<
  Pick<Problem, "P" | "triangle" | "q" | "A" | "l" | "u" | "lb" | "ub" | "penalty" | "offset">
>;

/** The options that a `Solver` takes only when it is made. */
export const SET_UP_OPTIONS = [
  "threads",
  "presolve",
  "convexify",
  "activeSet",
  "reflectiveNewton",
  "augmentedLagrangian",
  "interiorPoint",
] as const;

/** The options that one call of `Solver.solve` may set. */
export type SolveOptions = Omit<Options, (typeof SET_UP_OPTIONS)[number]>;
