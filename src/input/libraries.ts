// The matrices and vectors of ml-matrix, mathjs and ndarray, known by their shape, as plain data. Entries are not
// checked here: the reader that follows names a bad one.

type Members = Record<string, unknown>;
type Get = (...indices: number[]) => unknown;

/** A matrix, or with one size a vector, whose entries can be asked for. */
interface Grid {
  sizes: number[];
  get: Get;
  isSingle?: boolean;
}

/** What `toJSON` gives in mathjs. A sparse matrix has compressed columns. */
type MathJson = { size: number[] } & (
  | { mathjs: "DenseMatrix"; data: unknown[] }
  | { mathjs: "SparseMatrix"; ptr: number[]; index: number[]; values: unknown[] }
);

/** By its tag, which holds for an array from another realm too. */
export const isFloat32Array = (value: unknown): boolean =>
  !Array.isArray(value) &&
  !(value instanceof Float64Array) &&
  (value as Float32Array | undefined)?.[Symbol.toStringTag] === "Float32Array";

/** A whole number that can be a size or an index. */
export const isCount = (value: unknown): value is number => typeof value === "number" && value >>> 0 === value;

/** Our own forms have an array of `values`. In ml-matrix that is a method. */
const mayBeForeign = (value: unknown): value is Members =>
  typeof value === "object" &&
  value !== null &&
  !Array.isArray(value) &&
  !ArrayBuffer.isView(value) &&
  typeof (value as Members).values !== "object";

function mathJson(value: Members): MathJson | undefined {
  const isMatrix = (value.isDenseMatrix || value.isSparseMatrix) && typeof value.toJSON === "function";
  return isMatrix ? (value.toJSON as () => MathJson)() : undefined;
}

function gridOf(value: Members): Grid | undefined {
  if (typeof value.get !== "function") return undefined;
  const get = (value.get as Get).bind(value);
  const json = mathJson(value);
  if (json) return { sizes: json.size, get: (...indices) => get(indices as never) };
  // ndarray's own `get` follows its strides and its offset.
  const sizes = Array.isArray(value.shape) ? value.shape : [value.rows, value.columns];
  return sizes.every(isCount) ? { sizes, get, isSingle: isFloat32Array(value.data) } : undefined;
}

function listFrom(length: number, entry: (i: number) => unknown, isSingle?: boolean): ArrayLike<unknown> {
  const list: { [i: number]: unknown; length: number } = isSingle ? new Float32Array(length) : [];
  for (let i = 0; i < length; i++) list[i] = entry(i);
  return list;
}

/** A library's matrix as an array of rows or as CSC. Anything else is returned as it is. */
export function plainMatrix(value: unknown): unknown {
  if (!mayBeForeign(value)) return value;
  const json = mathJson(value);
  if (json?.mathjs === "DenseMatrix" && json.size.length === 2) return json.data;
  if (json?.mathjs === "SparseMatrix")
    return { rows: json.size[0], cols: json.size[1], colPtr: json.ptr, rowIdx: json.index, values: json.values };
  const grid = gridOf(value);
  if (grid?.sizes.length !== 2) return value;
  const [rows, cols] = grid.sizes;
  if (rows === 0) return { rows, cols, values: [] };
  return listFrom(rows, (i) => listFrom(cols, (j) => grid.get(i, j), grid.isSingle));
}

/** A library's vector, or its matrix of one row or one column, as a list. Anything else is returned as it is. */
export function plainVector(value: unknown): unknown {
  const grid = mayBeForeign(value) ? gridOf(value) : undefined;
  if (!grid) return value;
  const { sizes, get } = grid;
  if (sizes.length === 1) return listFrom(sizes[0], (i) => get(i));
  if (sizes.length !== 2 || !sizes.includes(1)) return value;
  return sizes[1] === 1 ? listFrom(sizes[0], (i) => get(i, 0)) : listFrom(sizes[1], (j) => get(0, j));
}

/** The sizes of a library's matrix or vector. */
export const librarySizes = (value: unknown): number[] | undefined =>
  mayBeForeign(value) ? gridOf(value)?.sizes : undefined;

/** The value of a field of a problem or of its options, for a copy that keeps no methods. */
export const plainField = (field: string, value: unknown): unknown =>
  field === "P" || field === "A" ? plainMatrix(value) : plainVector(value);
