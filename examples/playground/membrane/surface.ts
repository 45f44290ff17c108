/** The membrane with its fixed edge: `size` × `size` points. */
export interface Surface {
  size: number;
  height: Float32Array;
  /** 1 where the membrane is on the obstacle, 0 elsewhere. */
  contact: Float32Array;
  contacts: number;
}

/** Far below a pixel, and above what an unfinished solve leaves between the membrane and the obstacle. */
const TOUCHING = 1e-6;

export function toSurface(x: Float64Array, obstacle: Float64Array, side: number): Surface {
  const size = side + 2;
  const height = new Float32Array(size * size);
  const contact = new Float32Array(size * size);
  let contacts = 0;
  for (let k = 0; k < x.length; k++) {
    const at = (Math.floor(k / side) + 1) * size + (k % side) + 1;
    height[at] = x[k];
    if (x[k] - obstacle[k] < TOUCHING) contacts += contact[at] = 1;
  }
  return { size, height, contact, contacts };
}
