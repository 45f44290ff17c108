// The fields of a problem that qpwasm does not read: mistakes, which are refused; other programs' ways to state a
// model, which the manual promises to ignore and so get a warning; and the caller's own business, such as a name.
import { InputError } from "../errors.js";
import { areLimits, NOT_LIMITS } from "./choices.js";
import { nearestName } from "./spelling.js";
import { describe, isList } from "./values.js";

/** A near miss of one of these is refused. One of `variableTypes` may be a program's own field, and gets a warning. */
const FIELDS = new Set("P q A l u lb ub penalty triangle offset maximize variableNames rowNames".split(" "));

const byName = (cures: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(cures).flatMap(([names, cure]) => names.split(" ").map((name) => [name, cure] as const)));

const AS_P = "Pass it as P.";
const AS_ROWS = "Stack all rows in A.";
const AS_SIDES = "Give the rows' sides as l and u; l[i] = u[i] is an equality.";
const AS_BOUNDS = "Give the variables' bounds as lb and ub.";
const AS_SENSE = "Pass maximize: true, or leave it out to minimise.";

/** What other solvers call the data. */
const REFUSED = {
  "Q H Hessian hessian Dmat": AS_P,
  "c f g dvec": "Pass the linear cost as q.",
  "G C Aeq Aineq Amat": AS_ROWS,
  "b h beq bineq bvec lbA ubA": AS_SIDES,
  "lower upper bounds xl xu": AS_BOUNDS,
  "sense minimize": AS_SENSE,
};

/** What other programs call the parts of a model, in lower case and without underscores and dashes. */
const IGNORED = {
  "int ints integer integers integral integrality intcon intvars isinteger integervariables general generals":
    'For whole numbers, mark those variables "integer" in variableTypes.',
  "bin binary binaries isbinary binaryvariables bool boolean booleans":
    'For choices of 0 or 1, mark those variables "binary" in variableTypes.',
  "variabletype vtype vtypes vartype vartypes ctype semicontinuous semiinteger":
    "Give the kinds of the variables in variableTypes.",
  "constraint constraints subjectto equalities inequalities aeq aub aineq ain alb":
    "Stack all rows in A, and give their sides as l and u.",
  "beq bub bineq blb rhs lhs meq rowlower rowupper": AS_SIDES,
  "lowerbound lowerbounds upperbound upperbounds collower colupper xmin xmax nonnegative": AS_BOUNDS,
  "optype max objsense modelsense": AS_SENSE,
  "sos sos1": "Give a set with at most one nonzero in cardinality.",
  "sos2 cone cones quadcon quadraticconstraints": "qpwasm takes linear rows only.",
  "options x0 y0 timelimit iterationlimit absolutetolerance relativetolerance onprogress convexify":
    "Options go in the second argument.",
};

let cures: { refused: Map<string, string>; ignored: Map<string, string> } | undefined;

/** Says why `key` is a mistake, if it looks like one of `known` or like another solver's name for data. */
export function cureFor(key: string, known: Iterable<string>): string | undefined {
  cures ??= { refused: byName(REFUSED), ignored: byName(IGNORED) };
  const meant = nearestName(key, known);
  return cures.refused.get(key) ?? (meant && `Did you mean ${meant}?`);
}

const asksNothing = (value: unknown): boolean => (value ?? false) === false || (isList(value) && value.length === 0);

/** Throws if the field is a mistake. Returns a sentence if it is ignored although it seems to be part of the model. */
function reviewUnknown(key: string, source: Record<string, unknown>): string | undefined {
  if (cureFor(key, FIELDS))
    throw new InputError(`A problem has no field ${describe(key)}. ${cureFor(key, [...FIELDS, "variableTypes"])}`);
  if (key === "cardinality") return asksNothing(source[key]) || areLimits(source[key]) ? undefined : NOT_LIMITS;
  const advice = cures!.ignored.get(key.toLowerCase().replace(/[-_]/g, ""));
  return advice && !asksNothing(source[key]) ? `The field ${describe(key)} was ignored. ${advice}` : undefined;
}

/** Throws for a mistaken field, and returns the warnings about any others. */
export function reviewFields(source: Record<string, unknown>): string[] | undefined {
  let warnings: string[] | undefined;
  for (const key in source) {
    // Comparing with the commonest names is quicker than looking them up.
    if (key === "P" || key === "q" || key === "A" || key === "l" || key === "u") continue;
    if (FIELDS.has(key) || key === "variableTypes") continue;
    const warning = reviewUnknown(key, source);
    if (warning) (warnings ??= []).push(warning);
  }
  return warnings;
}

export const NO_SIDES = `A was ignored, because neither l nor u is given. ${AS_SIDES}`;
