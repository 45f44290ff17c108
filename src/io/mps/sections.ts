// The names of the sections, in capitals.

export const QUADRATIC_SECTIONS = ["QUADOBJ", "QSECTION", "QMATRIX"];
/** Rows that a solver for integers may leave out at first. They are declared as in ROWS. */
export const LAZY_SECTIONS = ["LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"];
export const SET_SECTIONS = ["SOS", "SETS"];
export const REFUSED_SECTIONS = new Map([
  ["REFROW", "SOS constraints with a reference row"],
  ["QCMATRIX", "Quadratic constraints"],
  ["CSECTION", "Conic constraints"],
  ["INDICATORS", "Indicator constraints"],
  ["GENCONS", "General constraints"],
  ["PWLOBJ", "Piecewise-linear objectives"],
  ["PWLNAM", "Piecewise-linear constraints"],
  ["PWLCON", "Piecewise-linear constraints"],
  ["SCENARIOS", "Several scenarios"],
]);
export const SECTIONS = new Set([
  ...["NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"],
  ...QUADRATIC_SECTIONS,
  ...LAZY_SECTIONS,
  ...SET_SECTIONS,
  ...REFUSED_SECTIONS.keys(),
]);
