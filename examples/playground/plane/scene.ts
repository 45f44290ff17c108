import type { Problem } from "qpwasm";

export type Point = [x: number, y: number];

/** A line through `point`. The side to its left, looking along `angle` (degrees), is allowed. */
export interface Constraint {
  point: Point;
  angle: number;
}

/** A quadratic about `centre`, with curvatures along and across an axis that is tilted by `tilt` degrees. */
export interface Objective {
  centre: Point;
  along: number;
  across: number;
  tilt: number;
}

export interface Scene {
  objective: Objective;
  constraints: Constraint[];
}

/** The board shows x in ±HALF_WIDTH and y in ±HALF_HEIGHT. */
export const HALF_WIDTH = 4;
export const HALF_HEIGHT = 3;

const line = (x: number, y: number, angle: number): Constraint => ({ point: [x, y], angle });
const triangle = [line(-0.8, -1.8, 5), line(1.25, -1.1, 120), line(-2, 0.2, 235)];
const bowl: Objective = { centre: [2, 1.3], along: 0.6, across: 1.6, tilt: 25 };
const saddle: Objective = { centre: [-0.3, -0.3], along: -0.6, across: 1.2, tilt: 25 };

export const SCENES: Record<string, Scene> = {
  Convex: { objective: bowl, constraints: triangle },
  Saddle: { objective: saddle, constraints: triangle },
  Conflict: { objective: bowl, constraints: [line(-0.6, -1.5, 185), line(0.9, -0.5, 300), line(-2, 0.2, 55)] },
  Unbounded: { objective: saddle, constraints: [line(-0.8, -1.8, 5), line(0.6, 1.9, 200), line(-2.2, 0, 270)] },
};

export const heading = (degrees: number): Point => [
  Math.cos((degrees * Math.PI) / 180),
  Math.sin((degrees * Math.PI) / 180),
];

export const step = ([x, y]: Point, [dx, dy]: Point, length: number): Point => [x + length * dx, y + length * dy];

/** The unit normal that points to the side ruled out. */
export const outward = ({ angle }: Constraint): Point => heading(angle - 90);

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

export function hessian({ along, across, tilt }: Objective): [Point, Point] {
  const [c, s] = heading(tilt);
  const mixed = (along - across) * c * s;
  return [
    [along * c * c + across * s * s, mixed],
    [mixed, along * s * s + across * c * c],
  ];
}

export function toProblem({ objective, constraints }: Scene): Problem {
  const P = hessian(objective);
  const q = P.map((row) => -dot(row, objective.centre)) as Point;
  return {
    P,
    q,
    offset: -dot(q, objective.centre) / 2,
    A: constraints.map(outward),
    u: constraints.map((c) => dot(outward(c), c.point)),
  };
}
