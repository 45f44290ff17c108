/** Models in the LP format. The first is the one that the editor opens with. */
export const EXAMPLES: Record<string, string> = {
  "Power plants": String.raw`\ Meet the demand at least cost. Try a demand of 130.
Minimize
  cost: 20 coal + 10 gas + [ 0.2 coal^2 + 0.6 gas^2 ] / 2
Subject To
  demand: coal + gas + wind = 110
  carbon: 0.9 coal + 0.4 gas <= 68
Bounds
  coal <= 80
  wind <= 10
End
`,
  "Whole numbers": String.raw`\ Take out the General section to allow fractions.
Maximize
  profit: 45 chairs + 80 desks + 65 shelves
Subject To
  wood: 5 chairs + 20 desks + 12 shelves <= 403
  hours: 10 chairs + 15 desks + 11 shelves <= 457
  order: desks >= 3
General
  chairs desks shelves
End
`,
  "A conflict": String.raw`\ These cannot all hold. The table says which to move.
Minimize
  cost: 3 oats + 5 milk
Subject To
  protein: 13 oats + 3 milk >= 60
  calcium: 0.5 oats + 1.2 milk >= 8
  budget: 3 oats + 5 milk <= 30
End
`,
};
