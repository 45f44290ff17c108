// The performance profile as SVG.
import { profile, type Times } from "./scores.js";

const [WIDTH, HEIGHT] = [760, 440];
const [LEFT, RIGHT, TOP, BOTTOM] = [70, 590, 50, 380];
/** Okabe and Ito's colours, which colour-blind readers can tell apart. The dashes serve in print. */
const COLOURS = ["#0072b2", "#56b4e9", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];
const DASHES = ["none", "8 3", "none", "3 3", "10 3 2 3", "5 5"];

const escaped = (words: string): string =>
  words.replace(/\p{Cc}/gu, " ").replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

const text = (x: number, y: number, anchor: string, words: string, more = ""): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}"${more}>${escaped(words)}</text>`;

const gridLine = (path: string): string => `<path d="${path}" stroke="#ddd"/>`;

export function plotProfile(title: string, times: Times): string {
  const curves = Object.entries(profile(times));
  const worst = Math.max(1, ...curves.map(([, corners]) => corners.at(-1)?.[0] ?? 1));
  const decades = Math.floor(Math.log10(worst)) + 1;
  const x = (ratio: number): number => Number((LEFT + ((RIGHT - LEFT) * Math.log10(ratio)) / decades).toFixed(1));
  const y = (share: number): number => Number((BOTTOM - (BOTTOM - TOP) * share).toFixed(1));
  const ratios = Array.from({ length: decades + 1 }, (_, k) => 10 ** k);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="14">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, TOP - 22, "start", title, ' font-weight="bold"'),
    ...ratios.flatMap((ratio) => [
      gridLine(`M${x(ratio)} ${TOP}V${BOTTOM}`),
      text(x(ratio), BOTTOM + 20, "middle", ratio.toLocaleString("en")),
    ]),
    ...[0, 0.25, 0.5, 0.75, 1].flatMap((share) => [
      gridLine(`M${LEFT} ${y(share)}H${RIGHT}`),
      text(LEFT - 8, y(share) + 5, "end", `${100 * share}%`),
    ]),
    text((LEFT + RIGHT) / 2, BOTTOM + 45, "middle", "Time, as a multiple of the quickest solver's"),
    text(-y(0.5), 18, "middle", "Problems solved within that time", ' transform="rotate(-90)"'),
    ...curves.flatMap(([name, corners], k) => {
      const pen = `fill="none" stroke-width="2" stroke="${COLOURS[k]}" stroke-dasharray="${DASHES[k]}"`;
      const stairs = corners.map(([ratio, share]) => `H${x(ratio)}V${y(share)}`).join("");
      const legend = TOP + 10 + 24 * k;
      return [
        `<path d="M${LEFT} ${BOTTOM}${stairs}H${RIGHT}" ${pen}/>`,
        `<path d="M${RIGHT + 20} ${legend}h36" ${pen}/>`,
        text(RIGHT + 64, legend + 5, "start", name),
      ];
    }),
    "</svg>\n",
  ].join("\n");
}
