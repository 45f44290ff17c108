// Why a production plan cannot be met, and two ways out.
import { dot, Model, sum } from "qpwasm/model";

export const cost = { chairs: 20, tables: 50, desks: 70 };
export const resources = {
  wood: { stock: 150, use: { chairs: 1, tables: 4, desks: 3 } },
  labour: { stock: 160, use: { chairs: 2, tables: 3, desks: 5 } },
  paint: { stock: 100, use: { chairs: 1, tables: 1, desks: 1 } },
};
export const orders = {
  "seating order": { wanted: 40, items: ["chairs"], lateFee: 100 },
  "office order": { wanted: 30, items: ["tables", "desks"], lateFee: 300 },
};

function plan({ mayBeLate }) {
  const model = new Model();
  const make = model.variables("make", Object.keys(cost), { lb: 0 });
  for (const [name, { stock, use }] of Object.entries(resources)) model.constrain(name, dot(use, make).atMost(stock));
  for (const [name, { wanted, items, lateFee }] of Object.entries(orders)) {
    const made = sum(items.map((item) => make[item]));
    model.constrain(name, made.atLeast(wanted), { penalty: mayBeLate ? lateFee : Infinity });
  }
  model.minimize(dot(cost, make));
  const solution = model.solve();
  const amounts = Object.entries(solution.value(make)).map(([item, amount]) => `${amount.toFixed(2)} ${item}`);
  return { solution, list: amounts.join(", ") };
}

// Moving each right side as `conflicts` says is the repair with the least sum of squares, in the constraints' own
// units: multiply a constraint by a large number to make it give way less.
const { solution, list } = plan({ mayBeLate: false });
console.log(`The model is ${solution.status}.`);
for (const { name, by } of solution.conflicts) {
  const roundedUp = Math.ceil(100 * Math.abs(by)) / 100;
  console.log(`  ${name}: ${by > 0 ? "raise the limit" : "lower the demand"} by ${roundedUp}`);
}
console.log(`With these changes, make ${list}.`);

// If only the orders can give way, make them soft: each missing item has a price.
console.log(`With late orders, make ${plan({ mayBeLate: true }).list}.`);
