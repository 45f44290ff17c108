// Run as a process with a small heap: reads texts that are long for the model they hold, and prints each outcome.
import { readFileSync } from "node:fs";
import { InputError, parseProblem } from "qpwasm/io";

for (const { before, unit, after, bytes } of JSON.parse(readFileSync(0, "utf8"))) {
  const filling = Buffer.alloc(bytes - (bytes % Buffer.byteLength(unit)), unit);
  try {
    const { q } = parseProblem(Buffer.concat([Buffer.from(before), filling, Buffer.from(after)]));
    console.log(`${q.length} variables`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(JSON.stringify(error.message));
  }
}
