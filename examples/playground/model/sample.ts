const PLANTS = [
  { name: "nuclear", capacity: 400, ramp: 10, price: 8, curvature: 0.01 },
  { name: "coal", capacity: 350, ramp: 30, price: 22, curvature: 0.06 },
  { name: "hydro", capacity: 150, ramp: 120, price: 12, curvature: 0.3 },
  { name: "gas", capacity: 450, ramp: 90, price: 38, curvature: 0.1 },
];
const HOURS = 168;

/** A week of power dispatch, as an LP file: meet each hour's demand at least cost, within each plant's ramp rate. */
export function sampleModel(): File {
  const costs: string[] = [];
  const squares: string[] = [];
  const rows: string[] = [];
  const bounds: string[] = [];
  for (let hour = 0; hour < HOURS; hour++) {
    const demand = Math.round(780 - 260 * Math.cos((Math.PI * (hour - 3)) / 12) - (hour >= 120 ? 100 : 0));
    rows.push(`demand_${hour}: ${PLANTS.map(({ name }) => `${name}_${hour}`).join(" + ")} = ${demand}`);
    for (const { name, capacity, ramp, price, curvature } of PLANTS) {
      const output = `${name}_${hour}`;
      costs.push(`${price} ${output}`);
      squares.push(`${curvature} ${output} ^ 2`);
      bounds.push(`${output} <= ${capacity}`);
      if (hour > 0) rows.push(`ramp_${output}: -${ramp} <= ${output} - ${name}_${hour - 1} <= ${ramp}`);
    }
  }
  const objective = `cost: ${costs.join(" + ")} + [ ${squares.join(" + ")} ] / 2`;
  return new File(
    [["Minimize", objective, "Subject To", ...rows, "Bounds", ...bounds, "End"].join("\n")],
    "power-dispatch.lp",
  );
}
