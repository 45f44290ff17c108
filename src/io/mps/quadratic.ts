import { describe } from "../../input/values.js";
import type { ModelBuilder } from "../builder.js";
import { lineError } from "../lines.js";
import { Growing, Triplets } from "../triplets.js";

/** Two triangles may differ by this share, as printing leaves them. */
const ROUNDING = 1e-9;

/** The entries of QUADOBJ, QSECTION or QMATRIX, kept until each can be compared with its mirror image. */
export class QuadraticSection {
  private readonly entries = new Triplets();
  private readonly lines = new Growing(Int32Array);

  constructor(readonly name: string) {}

  add(i: number, j: number, value: number, line: number): void {
    if (value === 0) return;
    this.entries.add(i, j, value);
    this.lines.push(line);
  }

  addTo(builder: ModelBuilder): void {
    const names = builder.variableNames;
    this.forEachPair(names.length, (i, j, above, below, line) => {
      const fault = i === j ? undefined : this.faultOf(above, below);
      if (fault) throw lineError(line, `For ${describe(names[i])} and ${describe(names[j])}, ${this.name} ${fault}`);
      builder.addHessian(i, j, i !== j && this.name === "QMATRIX" ? above + (below - above) / 2 : above + below);
    });
  }

  private faultOf(above: number, below: number): string | undefined {
    if (this.name !== "QMATRIX") {
      if (above === 0 || below === 0) return undefined;
      return "holds both triangles, which is ambiguous. Keep one triangle, or name the section QMATRIX.";
    }
    if (Math.abs(above - below) <= ROUNDING * Math.abs(above)) return undefined;
    return `holds ${above} and ${below}, but must be symmetric. For one triangle, name the section QUADOBJ.`;
  }

  /** Visits each i ≤ j that has entries, with the sums at (i, j) and at (j, i), and the last line of either. */
  private forEachPair(
    n: number,
    visit: (i: number, j: number, above: number, below: number, line: number) => void,
  ): void {
    const { rowIdx, colIdx, values, length } = this.entries;
    const [rows, cols] = [rowIdx.data, colIdx.data];
    const first = new Int32Array(n).fill(-1);
    const next = new Int32Array(length);
    for (let p = length - 1; p >= 0; p--) {
      const i = Math.min(rows[p], cols[p]);
      next[p] = first[i];
      first[i] = p;
    }
    const [above, below, last] = [new Float64Array(n), new Float64Array(n), new Int32Array(n)];
    for (let i = 0; i < n; i++) {
      for (let p = first[i]; p >= 0; p = next[p]) {
        const j = Math.max(rows[p], cols[p]);
        (rows[p] === i ? above : below)[j] += values.data[p];
        last[j] = p;
      }
      for (let p = first[i]; p >= 0; p = next[p]) {
        const j = Math.max(rows[p], cols[p]);
        if (last[j] !== p) continue;
        visit(i, j, above[j], below[j], this.lines.data[p]);
        above[j] = below[j] = 0;
      }
    }
  }
}
