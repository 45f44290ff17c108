// What the producer and the workers agree on.
export const QUEUE = "qpwasm";

export const connection = { host: process.env.REDIS_HOST ?? "127.0.0.1", port: Number(process.env.REDIS_PORT ?? 6379) };

/** Job data is JSON, which has no typed arrays and no Infinity. A side of `null` is infinite to the solver too. */
export const toPlain = (value) =>
  JSON.parse(JSON.stringify(value, (_, entry) => (ArrayBuffer.isView(entry) ? Array.from(entry) : entry)));
