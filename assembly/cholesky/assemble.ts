// Where the entries of a sparse matrix, and the updates of the short columns, lie in the factor. With their addresses
// listed once, a factorization loads the matrix in one loop with no branch.
import { TILE } from "../dense/tile";
import { entryAt, Indices, Vector } from "../pointer";
import { addressRows, Columns } from "./columns";
import { placeRows, Supernodal } from "./supernodal";
import { System } from "./system";

@unmanaged
export class Assembly {
  /** For each pivot, the address of its diagonal entry. */
  readonly diagonals: Indices;
  /** Four integers for each entry on or below the diagonal: its row, its column, its place in M, and its address. */
  readonly entries: Indices;
  count: i32;
}

/** The short columns that have reached each row, as linked lists. All arrays start as zeros. */
@unmanaged
export class Waiting {
  /** For each row, the first column + 1; for each column, the next + 1, and how many of its rows are done. */
  readonly head: Indices;
  readonly next: Indices;
  readonly done: Indices;
}

function wait(waiting: Waiting, j: i32, row: i32): void {
  waiting.next[j] = waiting.head[row];
  waiting.head[row] = j + 1;
}

/** Lists the addresses in column k, whose row i is at column[offsets[i]] unless it is the diagonal. */
function placeColumn(
  assembly: Assembly,
  L: Columns,
  waiting: Waiting,
  k: i32,
  column: Vector,
  diagonal: Vector,
  offsets: Indices,
): void {
  const M = L.system.matrix,
    position = L.system.position,
    index = L.system.pivots.permutation[k];
  let entry = assembly.entries.from(4 * assembly.count),
    count = assembly.count;
  assembly.diagonals[k] = <i32>diagonal.address(0);
  for (let p = M.colPtr[index], end = M.colPtr[index + 1]; p < end; p++) {
    const i = M.rowIdx[p],
      row = position[i];
    if (row < k) continue;
    entry[0] = i;
    entry[1] = index;
    entry[2] = p;
    entry[3] = <i32>(row == k ? diagonal.address(0) : column.address(offsets[row]));
    entry = entry.from(4);
    count++;
  }
  assembly.count = count;
  for (let j = waiting.head[k] - 1; j >= 0;) {
    const rows = L.rowIdx.from(L.colPtr[j]),
      length = L.colPtr[j + 1] - L.colPtr[j],
      b = waiting.done[j];
    let target = L.targets.from(L.targetPtr[j] + ((b * (b + 3)) >> 1));
    target[0] = <i32>diagonal.address(0);
    for (let a = b + 1; a < length; a++) {
      target = target.from(a);
      target[0] = <i32>column.address(offsets[rows[a]]);
    }
    const next = waiting.next[j];
    waiting.done[j] = b + 1;
    if (b + 1 < length) wait(waiting, j, rows[b + 1]);
    j = next - 1;
  }
}

/** Fills the assembly, and the targets of the short columns. */
export function listAddresses(assembly: Assembly, columns: Columns, L: Supernodal, waiting: Waiting): void {
  const offsets = L.work.rowOffsets,
    colPtr = columns.colPtr,
    rowIdx = columns.rowIdx;
  for (let k = 0; k < columns.count; k++) {
    for (let p = colPtr[k], end = colPtr[k + 1]; p < end; p++) offsets[rowIdx[p]] = p;
    placeColumn(assembly, columns, waiting, k, columns.values, L.system.pivots.values.from(k), offsets);
    if (colPtr[k + 1] > colPtr[k]) wait(waiting, k, rowIdx[colPtr[k]]);
  }
  for (let s = 0; s < L.panels.count; s++) {
    placeRows(L, s);
    for (let k = L.panels.first[s], column = L.valuesOf(s); k < L.panels.first[s + 1]; k++) {
      placeColumn(assembly, columns, waiting, k, column, column.from(offsets[k]), offsets);
      column = column.from(TILE);
    }
  }
  addressRows(columns);
}

/** Writes the system into a factor that holds zeros. */
export function assembleSystem(assembly: Assembly, system: System): void {
  const diagonals = assembly.diagonals,
    permutation = system.pivots.permutation,
    shift = system.shift,
    scale = system.scale,
    values = system.matrix.values;
  for (let k = 0, n = system.n; k < n; k++) entryAt(diagonals[k])[0] = shift[permutation[k]];
  for (let entry = assembly.entries, end = entry.from(4 * assembly.count); entry != end; entry = entry.from(4))
    entryAt(entry[3])[0] += scale[entry[0]] * values[entry[2]] * scale[entry[1]];
}
