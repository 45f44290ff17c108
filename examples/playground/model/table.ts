import { byId, element } from "../dom.js";
import { count, decimal } from "../format.js";
import type { Solution } from "./worker.js";

const MOST_ROWS = 200;

/** Lists the first variables whose names contain `filter`. */
export function showValues({ names, result }: Solution, filter: string): void {
  const wanted = filter.toLowerCase();
  const rows: HTMLElement[] = [];
  let matches = 0;
  names.forEach((name, j) => {
    if (!name.toLowerCase().includes(wanted) || ++matches > MOST_ROWS) return;
    const row = element("tr");
    row.append(element("td", name), element("td", decimal(result.x[j], 7)), element("td", decimal(result.z[j], 4)));
    rows.push(row);
  });
  byId("rows").replaceChildren(...rows);
  byId("shown").textContent = `Showing ${count(rows.length)} of ${count(matches)}. The download has every variable.`;
}
