// Why a production plan cannot be met, and two ways out.
import { solve } from "qpwasm";

export const model = {
  variableNames: ["chairs", "tables", "desks"],
  q: [20, 50, 70], // The cost of each.
  rowNames: ["wood", "labour", "paint", "seating order", "office order"],
  A: [
    [1, 4, 3],
    [2, 3, 5],
    [1, 1, 1],
    [1, 0, 0],
    [0, 1, 1],
  ],
  l: [null, null, null, 40, 30],
  u: [150, 160, 100, null, null],
  lb: 0,
};
const list = (x) => model.variableNames.map((name, j) => `${x[j].toFixed(2)} ${name}`).join(", ");

// The rows with a shift are those in conflict. Moving their sides by −shift is the repair with the least sum of
// squares, in the rows' own units: multiply a row by a large number to make it give way less.
const { status, shift = [], x } = solve(model);
console.log(`The model is ${status}.`);
shift.forEach((amount, i) => {
  if (Math.abs(amount) < 1e-6) return;
  const roundedUp = Math.ceil(100 * Math.abs(amount)) / 100;
  console.log(`  ${model.rowNames[i]}: ${amount < 0 ? "raise the limit" : "lower the demand"} by ${roundedUp}`);
});
console.log(`With these changes, make ${list(x)}.`);

// If only the orders can give way, make them soft: each missing item has a price.
export const penalty = [Infinity, Infinity, Infinity, 100, 300];
console.log(`With late orders, make ${list(solve({ ...model, penalty }).x)}.`);
