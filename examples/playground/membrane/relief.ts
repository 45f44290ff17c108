import type { Surface } from "./surface.js";

/** The viewer's angle above the ground, in radians. */
const ELEVATION = 0.52;
const MESH_LINES = 28;
/** Red, green and blue in the shade, then in full light. */
const FREE = [20, 68, 96, 196, 226, 236];
const CONTACT = [160, 56, 14, 255, 166, 96];

/** The light at each point, from 0 to 1, of a lamp to the viewer's left. */
function illuminate({ size, height }: Surface, angle: number): Float32Array {
  const [lampS, lampT] = [0.72 * Math.cos(angle + 3.6), 0.72 * Math.sin(angle + 3.6)];
  const light = new Float32Array(size * size);
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      const k = Math.min(Math.max(j, 1), size - 2) * size + Math.min(Math.max(i, 1), size - 2);
      const ds = ((height[k + 1] - height[k - 1]) * (size - 1)) / 2;
      const dt = ((height[k + size] - height[k - size]) * (size - 1)) / 2;
      const facing = (0.69 - ds * lampS - dt * lampT) / Math.sqrt(1 + ds * ds + dt * dt);
      light[j * size + i] = (0.5 + 0.5 * facing) ** 2;
    }
  }
  return light;
}

function interpolate(field: Float32Array, size: number, k: number, a: number, b: number): number {
  return (1 - b) * ((1 - a) * field[k] + a * field[k + 1]) + b * ((1 - a) * field[k + size] + a * field[k + size + 1]);
}

/** 1 on a line of the mesh, falling to 0 beside it. */
function onMesh(s: number): number {
  const cell = s * MESH_LINES;
  return Math.max(0, 1 - 16 * Math.abs(cell - Math.floor(cell + 0.5)));
}

/**
 * Draws the surface turned by `angle`, with no GPU. Each column of pixels walks over the ground from front to back,
 * and paints what rises above all that came before, so the cost hardly depends on the grid.
 */
export function drawRelief(canvas: HTMLCanvasElement, surface: Surface, angle: number): void {
  const { width, height: rows } = canvas;
  const { size, height, contact } = surface;
  const light = illuminate(surface, angle);
  const image = new ImageData(width, rows);
  const pixels = image.data;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const scale = width / 1.43;
  const [depthScale, heightScale] = [scale * Math.sin(ELEVATION), scale * Math.cos(ELEVATION)];
  for (let column = 0; column < width; column++) {
    const across = (column - width / 2) / scale;
    let horizon = -1;
    for (let depth = -0.71; depth < 0.71; depth += 1 / 640) {
      const s = 0.5 + across * cos - depth * sin;
      const t = 0.5 + across * sin + depth * cos;
      if (s < 0 || s >= 1 || t < 0 || t >= 1) continue;
      const i = Math.floor(s * (size - 1));
      const j = Math.floor(t * (size - 1));
      const a = s * (size - 1) - i;
      const b = t * (size - 1) - j;
      const k = j * size + i;
      const top = Math.max(
        0,
        Math.floor(0.58 * rows - depth * depthScale - interpolate(height, size, k, a, b) * heightScale),
      );
      if (horizon < 0) horizon = Math.min(rows, top + 2);
      if (top >= horizon) continue;
      const lit = interpolate(light, size, k, a, b) * (1 - 0.24 * Math.max(onMesh(s), onMesh(t)));
      const colour = interpolate(contact, size, k, a, b) > 0.5 ? CONTACT : FREE;
      while (horizon > top) {
        const at = 4 * (--horizon * width + column);
        for (let c = 0; c < 3; c++) pixels[at + c] = colour[c] + lit * (colour[c + 3] - colour[c]);
        pixels[at + 3] = 255;
      }
    }
  }
  canvas.getContext("2d")!.putImageData(image, 0, 0);
}
