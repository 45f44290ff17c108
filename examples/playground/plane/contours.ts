import { HALF_HEIGHT, HALF_WIDTH, hessian, type Objective } from "./scene.js";

const LOW = [84, 144, 172];
const HIGH = [236, 244, 247];
const SPACING = 0.3;

/** Contours are evenly spaced in the signed root of the objective. Its gradient keeps them one width. */
export function drawContours(canvas: HTMLCanvasElement, objective: Objective): void {
  const { width, height } = canvas;
  const image = new ImageData(width, height);
  const pixels = image.data;
  const [[a, b], [, c]] = hessian(objective);
  const pixel = (2 * HALF_WIDTH) / width;
  const middle = Math.min(objective.along, objective.across) < 0 ? 0.45 : 0.1;
  for (let j = 0, at = 0; j < height; j++) {
    const y = HALF_HEIGHT - j * pixel - objective.centre[1];
    for (let i = 0; i < width; i++, at += 4) {
      const x = i * pixel - HALF_WIDTH - objective.centre[0];
      const gx = a * x + b * y;
      const gy = b * x + c * y;
      const value = (x * gx + y * gy) / 2;
      const root = Math.sqrt(Math.abs(value));
      const level = (Math.sign(value) * root) / SPACING;
      const band = Math.floor(level + 0.5);
      const distance = ((0.5 - Math.abs(level - band)) * SPACING * 2 * root) / (pixel * Math.sqrt(gx * gx + gy * gy));
      const ink = root > SPACING / 4 && distance < 1.3 ? 1 - 0.16 * (1.3 - distance) : 1;
      const tone = Math.min(1, Math.max(0, middle + 0.07 * band));
      for (let k = 0; k < 3; k++) pixels[at + k] = ink * (LOW[k] + tone * (HIGH[k] - LOW[k]));
      pixels[at + 3] = 255;
    }
  }
  canvas.getContext("2d")!.putImageData(image, 0, 0);
}
