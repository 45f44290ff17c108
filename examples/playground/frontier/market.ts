// A made-up market. Each asset moves with the market, with its sector, and by itself.

const SECTORS = [
  { name: "Utility", beta: 0.35, own: 0.1 },
  { name: "Food", beta: 0.5, own: 0.13 },
  { name: "Health", beta: 0.7, own: 0.17 },
  { name: "Bank", beta: 1, own: 0.17 },
  { name: "Energy", beta: 0.9, own: 0.22 },
  { name: "Software", beta: 1.25, own: 0.22 },
];
const MARKET_RISK = 0.13;
const SECTOR_RISK = 0.07;

/** Numbers from 0 to 1 that are spread evenly, and are the same on every visit. */
const spread = (k: number, step: number): number => (k * step) % 1;

export const ASSETS = SECTORS.flatMap((sector, s) =>
  [..."ABCD"].map((letter, a) => {
    const k = 4 * s + a + 1;
    const beta = sector.beta * (0.8 + 0.4 * spread(k, Math.SQRT2));
    const own = sector.own * (0.8 + 0.5 * spread(k, Math.sqrt(3)));
    const mean = 0.01 + 0.06 * beta + 0.025 * spread(k, Math.sqrt(5));
    const risk = Math.hypot(MARKET_RISK * beta, SECTOR_RISK, own);
    return { name: `${sector.name} ${letter}`, sector, beta, mean, risk };
  }),
);

export const COVARIANCE = ASSETS.map((a) =>
  ASSETS.map((b) =>
    a === b ? a.risk ** 2 : MARKET_RISK ** 2 * a.beta * b.beta + (a.sector === b.sector ? SECTOR_RISK ** 2 : 0),
  ),
);

/** The returns that the frontier is drawn at: every quarter of a percent that the market can reach. */
export const TARGETS = Array.from({ length: 40 }, (_, k) => 0.05 + 0.0025 * k).filter((target) =>
  ASSETS.some(({ mean }) => mean >= target),
);
