// The host's side of the kernel that solves the items of a batch, a few hundred at a time.
import { ItemMatrix, Items, type Problem, QuickSolver, Symmetry } from "../../generated/kernels.js";
import type { BatchOutline, ItemField, Varying } from "../../input/batch.js";
import { isDiscrete } from "../../input/choices.js";
import { Form, isIndexed, type MatrixOutline } from "../../input/matrix/outline.js";
import { SPARE_COLUMNS } from "../../input/matrix/dense.js";
import { readPointers } from "../../input/matrix/sparse.js";
import { askSymmetry } from "../../input/matrix/symmetry.js";
import { isFloat32Array } from "../../input/libraries.js";
import type { CanonicalProblem } from "../../input/problem.js";
import { copyIndices, copyNumbers, INFINITE_FROM } from "../../input/values.js";
import { Cholesky } from "../../linalg/cholesky.js";
import { denseMatrix, transposed } from "../../linalg/matrix.js";
import { newDualSet } from "../../methods/dual-active-set/index.js";
import { LEAST_PIVOT, newInverse, PROXIMAL } from "../../model/hessian.js";
import { withMatrices } from "../../model/problems.js";
import type { Arena } from "../../runtime/arena.js";
import { Deadline } from "../../runtime/deadline.js";
import { ABSENT, type Vector } from "../../runtime/handles.js";
import type { Options } from "../../types.js";
import { Clock } from "../session/clock.js";
import { Session } from "../session/session.js";
import type { Answers } from "./answers.js";

/** Up to this many variables, a dense factor of a sparse P is quicker than setting up a sparse solve. */
const SPARSE_UP_TO = 100;
/** Of P and A together. An item then takes some tens of milliseconds at most, which a time limit has to wait for. */
const MOST_ENTRIES = 2 ** 20;
/** Beyond this many variables, another method is quicker once a third as many constraints bind. */
const PATIENT_UP_TO = 200;
const ITERATIONS_A_CONSTRAINT = 10;
const PROXIMAL_STEPS = 30;
/** One call of the kernel takes so many items, or items with so many entries in all. */
const CHUNK_ITEMS = 256;
const CHUNK_ENTRIES = 2 ** 17;

const MISSING: Partial<Record<ItemField, number>> = { l: -Infinity, lb: -Infinity, u: Infinity, ub: Infinity };

/** Whether the kernel is worth trying, and does what the options ask. */
export function suitsKernel({ problem: { n, m, P }, choices }: CanonicalProblem, options: Options): boolean {
  const { method = "auto", onProgress } = options;
  if ((method !== "auto" && method !== "dual-active-set") || onProgress) return false;
  if (choices && isDiscrete(choices)) return false;
  return n > 0 && n * (n + m) <= MOST_ENTRIES && (P.dense || n <= SPARSE_UP_TO);
}

function newSolver(arena: Arena, problem: Problem, varying: Map<ItemField, unknown>, options: Options): QuickSolver {
  const { n, m } = problem;
  const { form, iterate, point } = new Session(arena, problem, { ...options, presolve: false }, new Clock());
  const dual = newDualSet(arena, form.problem, point, !varying.has("P") && !varying.has("A"));
  const inverse = newInverse(arena, form.problem);
  inverse.factor = new Cholesky(arena, form.problem.P, Deadline.NEVER).ref;
  dual.inverse = inverse.ref;
  const patience = n <= PATIENT_UP_TO ? ITERATIONS_A_CONSTRAINT * (n + m + 5) : n / 3;
  return new QuickSolver(arena, {
    measures: iterate.check.measures,
    dual,
    answer: iterate.answer,
    balance: arena.vector(2 * n + m),
    move: arena.vector(n),
    onlyCosts: varying.size === 1 && varying.has("q"),
    convex: !varying.has("P") && form.curvature.convex,
    leastPivot: LEAST_PIVOT,
    proximal: PROXIMAL,
    quota: Math.min(patience, options.iterationLimit ?? Infinity),
    rounds: PROXIMAL_STEPS,
  });
}

function itemMatrix(arena: Arena, outline: MatrixOutline, values: Vector): ItemMatrix {
  const { form, rows, cols, entries } = outline;
  if (!values || !isIndexed(outline)) return new ItemMatrix(arena, { values, entries, rowIdx: ABSENT, colIdx: ABSENT });
  const [pointers, rowIdx, colIdx] = [rows + cols, entries, entries].map((length) =>
    arena.indices(length + SPARE_COLUMNS),
  );
  if (form !== Form.Csr) copyIndices(arena, outline.rowIdx, 0, entries, rowIdx);
  if (form !== Form.Csc) copyIndices(arena, outline.colIdx, 0, entries, colIdx);
  if (form !== Form.Triplets) {
    readPointers(arena, outline, pointers);
    arena.kernels.listColumns(pointers, 0, entries, form === Form.Csc ? colIdx : rowIdx);
  }
  return new ItemMatrix(arena, { values, entries, rowIdx, colIdx });
}

export class QuickItems {
  /** The most items that `solve` takes at once. */
  readonly room: number;
  private readonly solver: QuickSolver;
  private readonly items: Items;
  private readonly staged: Map<ItemField, Vector>;

  constructor(
    private readonly arena: Arena,
    private readonly batch: BatchOutline,
    { problem: shared, sense, offset, triangle }: CanonicalProblem,
    options: Options,
  ) {
    const { n, m } = shared;
    const room = (this.room = Math.min(batch.count, CHUNK_ITEMS, Math.ceil(CHUNK_ENTRIES / (n * (n + m)))));
    const staged = (this.staged = new Map(
      batch.varying.map(({ field, stride }) => [field, arena.vector(room * stride)]),
    ));
    const of = (field: ItemField): Vector => staged.get(field) ?? ABSENT;
    const P = shared.P.dense ? shared.P : transposed(arena, shared.P, true);
    const hessians = batch.varying.find(({ field }) => field === "P");
    P.single = hessians ? isFloat32Array(hessians.values) : shared.P.single;
    const problem = withMatrices(arena, shared, P, staged.has("A") ? denseMatrix(arena, n, m) : shared.At);
    this.solver = newSolver(arena, problem, staged, options);
    this.items = new Items(arena, {
      q: of("q"),
      l: of("l"),
      u: of("u"),
      lb: of("lb"),
      ub: of("ub"),
      P: itemMatrix(arena, batch.shared.P, of("P")),
      A: itemMatrix(arena, batch.shared.A, of("A")),
      symmetry: askSymmetry(new Symmetry(arena), triangle, P.single),
      sense,
      offset,
      huge: INFINITE_FROM,
      x: arena.vector(room * n),
      y: arena.vector(room * m),
      z: arena.vector(room * n),
      objective: arena.vector(room),
      unsettled: arena.indices(room),
    });
  }

  /** Writes the answers of `count` items from `first` on, and returns those, counted from `first`, that have none. */
  solve(first: number, count: number, answers: Answers): Int32Array {
    const { arena, items, solver } = this;
    const { n, m } = solver.measures.problem;
    for (const part of this.batch.varying) this.stage(part, first, count);
    const left = arena.kernels.solveItems(items.ref, count, solver.ref);
    answers.x.set(arena.view(items.x, count * n), first * n);
    answers.y.set(arena.view(items.y, count * m), first * m);
    answers.z.set(arena.view(items.z, count * n), first * n);
    answers.objective.set(arena.view(items.objective, count), first);
    return arena.indexView(items.unsettled, left).slice();
  }

  private stage({ field, values, stride }: Varying, first: number, count: number): void {
    const [target, missing] = [this.staged.get(field)!, MISSING[field]];
    copyNumbers(this.arena, values, first * stride, count * stride, target);
    if (!missing || !Array.isArray(values)) return;
    for (let p = 0; p < count * stride; p++)
      if (values[first * stride + p] === null) this.arena.set(target, p, missing);
  }
}
