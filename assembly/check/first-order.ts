// The first-order test. It is one kernel, so that a batch can call the very code that a single solve does.
import { copyPoint, Point } from "../model/problem";
import { copyIfChanged, larger } from "../vector";
import { compareWithDefault, ratio, SPARE_DIGIT } from "./digits";
import { Measures } from "./measures";
import { multiplyCarefully, multiplyPlainly } from "./products";
import { measureResiduals } from "./residuals";

function rememberPoint(m: Measures, point: Point): bool {
  const x = copyIfChanged(m.problem.n, point.x, m.last.x),
    y = copyIfChanged(m.problem.m, point.y, m.last.y);
  return copyIfChanged(m.problem.n, point.z, m.last.z) || x || y;
}

function compare(m: Measures, point: Point, compensated: bool): void {
  measureResiduals(m, point, compensated);
  if (m.given) {
    m.primalExcess = larger(m.primalExcess, ratio(m.primal, m.absolute + m.relative * m.primalSize));
    m.dualExcess = larger(m.dualExcess, ratio(m.dual, m.absolute + m.relative * m.dualSize));
    m.gapExcess = larger(m.gapExcess, ratio(abs(m.gap), m.absolute + m.relative * m.gapSize));
  } else compareWithDefault(m, point);
  const sum = m.primalExcess + m.dualExcess + m.gapExcess + 0 * m.gap + 0 * m.objective;
  m.worst = sum == sum ? larger(m.primalExcess, larger(m.dualExcess, m.gapExcess)) : Infinity;
  if (m.given) m.doubtful = m.worst <= 1;
}

/** The worst excess that the verdict accepts. Methods aim for 1. */
export function allowedExcess(m: Measures): f64 {
  return m.given ? 1 : SPARE_DIGIT;
}

/** Returns the worst excess, which is Infinity for a point that is not finite. */
export function checkPoint(m: Measures, point: Point): f64 {
  if (!m.current) copyPoint(m.problem.n, m.problem.m, point, m.last);
  else if (!rememberPoint(m, point)) return m.worst;
  m.current = true;
  return checkAfresh(m, point);
}

/** The same, for a caller who never measures a point twice. `last` stays as it is. */
export function checkAfresh(m: Measures, point: Point): f64 {
  m.primalExcess = m.dualExcess = m.gapExcess = 0;
  multiplyPlainly(m, point);
  compare(m, point, false);
  if (!m.doubtful) return m.worst;
  // A caller who checks with plain sums must find the tolerances met too, so both ways count.
  m.primalExcess = m.dualExcess = m.gapExcess = 0;
  multiplyCarefully(m, point);
  compare(m, point, false);
  compare(m, point, true);
  return m.worst;
}
