import { InputError } from "../../errors.js";
import type { Symmetry, Triangle } from "../../generated/kernels.js";
import { allowedAsymmetry } from "../precision.js";

/** Readies the record for another matrix. */
export function askSymmetry(symmetry: Symmetry, triangle: Triangle, single: boolean): Symmetry {
  symmetry.triangle = triangle;
  symmetry.tolerance = allowedAsymmetry(single);
  symmetry.largest = 0;
  return symmetry;
}

/** After a kernel has found P, or its transpose, not to be symmetric. */
export function asymmetryError(fault: Symmetry, isTransposed: boolean): InputError {
  const { row, col } = fault;
  const [entry, mirror] = isTransposed ? [fault.mirror, fault.entry] : [fault.entry, fault.mirror];
  const given = (entry === 0) === row > col ? "upper" : "lower";
  const cure = entry === 0 || mirror === 0 ? `If P is one triangle, add triangle: "${given}"; otherwise pass` : "Pass";
  return new InputError(
    `P is not symmetric: P[${row}][${col}] is ${entry} but P[${col}][${row}] is ${mirror}. ${cure} (P + P')/2.`,
  );
}
