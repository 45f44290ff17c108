import { expect, test } from "vitest";
import { ASSETS, COVARIANCE, TARGETS } from "../../examples/playground/frontier/market.ts";
import { usePlayground } from "./support/playground.js";

const visit = usePlayground();

/** The least risk of any two assets with a return of at least `target`, each pair by its formula. */
function leastRiskOfTwo(target) {
  let least = Infinity;
  ASSETS.forEach((a, i) => {
    if (a.mean < target) return;
    ASSETS.forEach((b, j) => {
      const [aa, ab, bb] = [COVARIANCE[i][i], COVARIANCE[i][j], COVARIANCE[j][j]];
      const most = b.mean >= target ? 1 : (a.mean - target) / (a.mean - b.mean);
      const w = i === j ? 0 : Math.min(Math.max((aa - ab) / (aa - 2 * ab + bb), 0), most);
      least = Math.min(least, (1 - w) ** 2 * aa + 2 * w * (1 - w) * ab + w ** 2 * bb);
    });
  });
  return Math.sqrt(least);
}

test("the slider redraws the frontier, and two holdings have the least risk of any pair", async () => {
  const { page } = visit;
  const drawn = async (holdings) => {
    await page.fill("#holdings", String(holdings));
    await page.locator("#frontier-status", { hasText: "optimal" }).waitFor({ timeout: 100_000 });
    expect(await page.locator("#weights li").count()).toBe(holdings);
    return page.getAttribute("#chart .limited", "points");
  };
  expect(new Set([await drawn(4), await drawn(1), await drawn(2)]).size).toBe(3);
  for (const [k, target] of TARGETS.entries()) {
    await page.fill("#target", String(k));
    expect(await page.textContent("#frontier-facts dd")).toBe(`${(100 * leastRiskOfTwo(target)).toFixed(2)}%`);
  }
});
