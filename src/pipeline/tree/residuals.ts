// A fit has a variable and an equality for each sample, which every node would pay for. Where a dense P is smaller,
// the relaxation takes that instead. Points are still judged on the problem as it was given.
import { addTo, type Draft, type Row } from "./draft.js";

/** The dense P may have this many entries for each one in the rows. Those are stored twice, and enlarge the basis too. */
const MOST_GROWTH = 4;

/** Takes the residuals out of the draft. Returns what gives them their values in a point, if there were any. */
export function foldResiduals(draft: Draft, counted: Set<number>): ((x: Float64Array) => void) | undefined {
  const { P, q, lb, ub, whole } = draft;
  const uses = new Int32Array(q.length);
  for (const { line } of draft.rows) for (const j of line.keys()) uses[j]++;
  const isResidual = (j: number): boolean =>
    uses[j] === 1 &&
    P[j].size === 1 &&
    P[j].get(j)! > 0 &&
    q[j] === 0 &&
    lb[j] === -Infinity &&
    ub[j] === Infinity &&
    !whole[j] &&
    !counted.has(j);
  const residuals = new Map<Row, number>();
  const places = new Map<number, number>();
  let entries = 0;
  for (const row of draft.rows) {
    const r = row.l === row.u && row.penalty === Infinity ? [...row.line.keys()].filter(isResidual) : [];
    if (r.length !== 1) continue;
    residuals.set(row, r[0]);
    entries += row.line.size;
    for (const j of row.line.keys()) if (j !== r[0] && !places.has(j)) places.set(j, places.size);
  }
  const { size } = places;
  if (entries === 0 || size * size > MOST_GROWTH * entries) return undefined;
  const gram = new Float64Array(size * size);
  for (const [{ line, l }, r] of residuals) {
    const weight = P[r].get(r)! / line.get(r)! ** 2;
    const terms = [...line].filter(([j]) => j !== r).map(([j, a]) => ({ j, a, place: places.get(j)! }));
    for (const { j, a, place } of terms) {
      q[j] -= weight * l * a;
      for (const other of terms) gram[place * size + other.place] += weight * (a * other.a);
    }
    draft.constant += 0.5 * weight * l * l;
    P[r].clear();
    lb[r] = ub[r] = 0;
  }
  for (const [j, a] of places)
    for (const [i, b] of places) if (gram[a * size + b] !== 0) addTo(P[j], i, gram[a * size + b]);
  draft.rows = draft.rows.filter((row) => !residuals.has(row));
  return (x) => {
    for (const [{ line, l }, r] of residuals) {
      let rest = l;
      for (const [j, a] of line) if (j !== r) rest -= a * x[j];
      x[r] = rest / line.get(r)!;
    }
  };
}
