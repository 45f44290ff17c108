/** Where a constraint's value lies. The two odd places are a working set. */
export enum Place {
  Below = -2,
  AtLower = -1,
  Inside = 0,
  AtUpper = 1,
  Above = 2,
}

export function isWorking(place: i32): bool {
  return (place & 1) == 1;
}
