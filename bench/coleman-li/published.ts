// The iteration counts that Coleman and Li (1992) report in section 4.
import { obstacleBelow, obstacleBetween, spline, torsion } from "../problems.js";

/** Problems on a grid: the paper's iterations for each side. */
export const GRID_TABLES = [
  {
    number: 5,
    name: "obstacle below",
    make: obstacleBelow,
    sides: [30, 40, 50, 60, 100],
    iterations: [11, 13, 14, 14, 15],
  },
  {
    number: 6,
    name: "obstacle between",
    make: obstacleBetween,
    sides: [30, 40, 50, 60, 100],
    iterations: [11, 12, 14, 13, 14],
  },
  { number: 7, name: "torsion", make: torsion, sides: [30, 40, 50, 60, 100], iterations: [11, 11, 11, 11, 11] },
  { number: 8, name: "spline", make: spline, sides: [18, 20, 22, 24, 25], iterations: [16, 17, 17, 17, 16] },
];

/** The rows of each random table, in the paper's order. */
export const RANDOM_ROWS = [3, 6, 9].flatMap((condition) => [3, 6, 9].map((degeneracy) => ({ degeneracy, condition })));

/** Random problems of 1000 variables: the most and the mean iterations of ten, for each row. */
export const RANDOM_TABLES = [
  {
    number: 1,
    indefinite: false,
    atBounds: 0.1,
    most: [15, 16, 15, 14, 16, 15, 13, 16, 16],
    mean: [14, 15.6, 15, 12.7, 15.3, 15, 12.7, 15.3, 15.7],
  },
  {
    number: 2,
    indefinite: false,
    atBounds: 0.5,
    most: [15, 17, 17, 16, 18, 17, 15, 17, 17],
    mean: [15, 17, 16.7, 15.3, 17.3, 17, 14.3, 17, 16.3],
  },
  {
    number: 3,
    indefinite: false,
    atBounds: 0.9,
    most: [17, 18, 17, 16, 18, 18, 16, 17, 17],
    mean: [16.7, 17.3, 16.3, 15.7, 17.3, 17.3, 15.3, 17, 16.7],
  },
  {
    number: 9,
    indefinite: true,
    atBounds: 0.1,
    most: [18, 19, 23, 14, 32, 26, 15, 16, 16],
    mean: [16.7, 17, 19.3, 13.7, 22.7, 21.7, 14, 15.7, 15.7],
  },
  {
    number: 10,
    indefinite: true,
    atBounds: 0.5,
    most: [17, 19, 18, 15, 18, 19, 14, 16, 25],
    mean: [15.7, 18, 16.7, 13.3, 17.3, 17.7, 11.3, 15.7, 18.3],
  },
  {
    number: 11,
    indefinite: true,
    atBounds: 0.9,
    most: [16, 18, 16, 13, 14, 16, 12, 15, 15],
    mean: [13.3, 16, 11, 12, 13, 14.3, 11.3, 13.7, 12.7],
  },
];
