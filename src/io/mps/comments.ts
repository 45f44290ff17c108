// What other programs say about the objective in the comments before ROWS, because plain MPS has no place for it.

/** PuLP. */
const STATED_SENSE = /^\*\s*SENSE\s*:\s*(min|max)/i;
/** lp_solve and Gurobi, in the versions that write no OBJSENSE. */
const NEGATED = /origsense=.max|max problem is converted into min/i;
/** GLPK, which drops the sense and leaves the coefficients as they are. */
const GLPK_HEADER = /^\* Class: {6}(?:LP|MIP)\s*$/;
const MAXIMUM = /\bmaximi[sz](?:e|ation)\b/i;

const CURE = "so it is minimised. To maximise, add a line OBJSENSE MAX before ROWS.";

export class HeaderComments {
  /** The sense, if a comment states it. OBJSENSE overrides it. */
  maximize: boolean | undefined;
  /** A warning for a file that states no sense. */
  doubt: { line: number; message: string } | undefined;
  isFromGlpk = false;

  read(comment: string, line: number): void {
    const stated = STATED_SENSE.exec(comment)?.[1];
    if (stated) this.maximize = stated.toLowerCase() === "max";
    else if (NEGATED.test(comment)) {
      const message =
        "The writer negated a maximisation, so x is that of the original and the objective has the other sign.";
      this.doubt = { line, message };
    } else if (GLPK_HEADER.test(comment)) {
      this.isFromGlpk = true;
      this.doubt = { line, message: `GLPK writes no sense of the objective in MPS, ${CURE}` };
    } else if (MAXIMUM.test(comment))
      this.doubt ??= { line, message: `A comment speaks of maximising, but the file has no OBJSENSE, ${CURE}` };
  }
}
