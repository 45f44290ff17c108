// The names of the sections, in capitals.

export const QUADRATIC_SECTIONS = ["QUADOBJ", "QSECTION", "QMATRIX"];
/** Rows that a solver for integers may leave out at first. They are declared as in ROWS. */
export const LAZY_SECTIONS = ["LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"];
export const REFUSED_SECTIONS = new Map([
  ["SOS", "SOS constraints"],
  ["SETS", "SOS constraints"],
  ["REFROW", "SOS constraints"],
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
  ...REFUSED_SECTIONS.keys(),
]);
