// Spectral unmixing: the shares of water, soil and vegetation in every pixel of an image.
import { solveBatch } from "qpwasm";

export const materials = ["water", "soil", "vegetation"];
// What each material reflects in six bands, from blue to infrared. The numbers are made up.
export const spectra = [
  [0.09, 0.07, 0.04, 0.02, 0.01, 0.01],
  [0.1, 0.15, 0.21, 0.28, 0.38, 0.33],
  [0.03, 0.08, 0.04, 0.48, 0.22, 0.1],
];
export const [width, height] = [480, 240];
const [n, bands, pixels] = [materials.length, spectra[0].length, width * height];

// A river between fields, seen by a noisy sensor. A real program would read the image from a file.
export const image = new Float32Array(pixels * bands);
for (let k = 0; k < pixels; k++) {
  const [across, down] = [(k % width) / width, Math.floor(k / width) / height];
  const water = Math.exp(-((9 * (down - 0.5 - 0.25 * Math.sin(7 * across))) ** 2));
  const green = 0.5 + 0.5 * Math.sin(11 * across + 4 * down);
  const shares = [water, (1 - water) * (1 - green), (1 - water) * green];
  for (let b = 0; b < bands; b++) {
    const noise = 0.01 * Math.sin((k * bands + b) ** 2);
    image[k * bands + b] = shares.reduce((sum, share, j) => sum + share * spectra[j][b], noise);
  }
}

// For each pixel p, minimise ½‖S'x − p‖² = ½x'(SS')x − (Sp)'x + a constant. Only q = −Sp differs between pixels.
const P = spectra.map((a) => spectra.map((b) => a.reduce((sum, value, band) => sum + value * b[band], 0)));
const q = new Float64Array(pixels * n);
for (let k = 0; k < pixels; k++) {
  for (let j = 0; j < n; j++) for (let b = 0; b < bands; b++) q[k * n + j] -= spectra[j][b] * image[k * bands + b];
}

// The shares are not negative, and add up to 1.
export const { status, x } = solveBatch({ P, A: [[1, 1, 1]], l: 1, u: 1, lb: 0 }, { q });
console.log(`${status.filter((word) => word === "optimal").length} of ${pixels} pixels unmixed`);

materials.forEach((name, j) => {
  let total = 0;
  for (let k = 0; k < pixels; k++) total += x[k * n + j];
  console.log(`${name}: ${((100 * total) / pixels).toFixed(2)}%`);
});

// A map of the largest share.
for (let row = 8; row < height; row += 16) {
  let line = "";
  for (let k = row * width; k < (row + 1) * width; k += 8) {
    const shares = x.subarray(k * n, (k + 1) * n);
    line += "~.#"[shares.indexOf(Math.max(...shares))];
  }
  console.log(line);
}
