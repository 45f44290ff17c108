function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + Number(a[i - 1] !== b[j - 1]));
    }
    row = next;
  }
  return row[b.length];
}

const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");

/** The known name that `name` is probably meant to be: the same but for case, dashes and one slip in four letters. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > candidate.length) continue;
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < least && distance <= candidate.length / 4) [best, least] = [candidate, distance];
  }
  return best;
}

/** The sentence that follows the refusal of an unknown name: the name that was probably meant, or else all of them. */
export function adviceOn(name: string, known: readonly string[]): string {
  const meant = nearestName(name, known);
  return meant ? `Did you mean ${meant}?` : `It takes ${known.join(", ")}.`;
}
