// A relaxation's point in the caller's terms, and the choices that it leaves open.
import type { Choices } from "../../input/choices.js";
import type { Candidate } from "./branching.js";
import type { Relaxation } from "./relaxation.js";

/** A value is taken for whole, or for zero, within this of it in the equilibrated units… */
const NEAR = 1e-8;
/** …and this in the caller's. What follows from that is checked, so a wrong guess costs only time. */
const NEARLY_WHOLE = 1e-6;
/** The upper side goes first from this fraction on: setting a binary settles more than clearing it. */
const UP_FROM = 0.3;
/** Without a row to link them, a control may be 1 while its variable is not allowed. Going up still counts as this far. */
const LEAST_UP = 0.01;

export class Reading {
  /** The caller's variables. */
  readonly x: Float64Array;
  private readonly wholes: number[];
  private readonly overfull: Uint8Array;

  constructor(
    private readonly relaxation: Relaxation,
    n: number,
    private readonly limits: Choices["cardinality"],
  ) {
    this.x = new Float64Array(n);
    this.overfull = new Uint8Array(n);
    this.wholes = [...this.x.keys()].filter((j) => relaxation.box.grains[j] !== 0);
  }

  /** Whether the point has been cut off by bounds that moved after the solve. */
  isOutside(): boolean {
    const { relaxation } = this;
    const { box } = relaxation;
    const outside = (j: number): boolean =>
      Math.max(box.lower(j) - relaxation.value(j), relaxation.value(j) - box.upper(j)) > NEAR;
    return (
      this.wholes.some(outside) || box.switches.some(({ variable, control }) => outside(variable) || outside(control))
    );
  }

  /** Sets x, and lists the choices that it breaks. */
  brokenChoices(): Candidate[] {
    const { relaxation, x, overfull } = this;
    const { box, units } = relaxation;
    const broken: Candidate[] = [];
    for (let j = 0; j < x.length; j++) x[j] = relaxation.unscale(j, relaxation.value(j));
    for (const j of this.wholes) {
      const nearest = Math.round(x[j]) + 0;
      if (Math.abs(x[j] - nearest) <= Math.min(NEARLY_WHOLE, NEAR * units[j]) || box.lower(j) === box.upper(j))
        x[j] = nearest;
      else broken.push(this.candidate(j));
    }
    for (const { variable } of box.switches) if (Math.abs(relaxation.value(variable)) <= NEAR) x[variable] = 0;
    overfull.fill(0);
    for (const { variables, atMost } of this.limits) {
      let count = 0;
      for (const j of variables) count += +(x[j] !== 0);
      if (count > atMost) for (const j of variables) overfull[j] = 1;
    }
    for (const { variable, control, low, high } of box.switches) {
      const value = relaxation.value(variable);
      if (x[variable] === 0 || box.lower(control) === box.upper(control)) continue;
      if (!overfull[variable] && value >= low - NEAR && value <= high + NEAR) continue;
      const up = Math.max(1 - relaxation.value(control) * units[control], LEAST_UP);
      broken.push({ variable: control, below: 0, down: Math.abs(value), up, upFirst: true });
    }
    return broken;
  }

  /** Of the whole numbers that are not fixed, and have a `finite` range if that is asked, the least whole. */
  leastWhole(finite: boolean): Candidate | undefined {
    const { box } = this.relaxation;
    let best: Candidate | undefined;
    box.grains.forEach((grain, j) => {
      const width = box.upper(j) - box.lower(j);
      if (grain === 0 || width === 0 || (finite && width === Infinity)) return;
      const candidate = this.candidate(j);
      // Beyond 2⁵³ a step is lost to rounding, and one side of the split would be the node itself.
      if (candidate.below + grain === candidate.below) return;
      if (!best || candidate.down * candidate.up > best.down * best.up) best = candidate;
    });
    return best;
  }

  private candidate(variable: number): Candidate {
    const { box } = this.relaxation;
    const grain = box.grains[variable];
    const value = Math.min(Math.max(this.relaxation.value(variable), box.lower(variable)), box.upper(variable));
    const below = Math.min(grain * Math.floor(value / grain), box.upper(variable) - grain);
    const down = (value - below) / grain;
    return { variable, below, down, up: 1 - down, upFirst: down >= UP_FROM };
  }
}
