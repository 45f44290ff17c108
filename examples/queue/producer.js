// node producer.js problems.json: queues a JSON array of problems, and prints one line of JSON for each, in order.
import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { Queue, QueueEvents } from "bullmq";
import { connection, QUEUE } from "./queue.js";

if (process.argv.length !== 3) {
  console.error("Usage: node producer.js problems.json");
  process.exit(2);
}
const problems = JSON.parse(await readFile(process.argv[2], "utf8"));

const queue = new Queue(QUEUE, { connection });
const events = new QueueEvents(QUEUE, { connection });
await events.waitUntilReady();

const batch = randomUUID();
const keep = { age: 3600 };
const jobs = await queue.addBulk(
  problems.map((problem, index) => ({
    name: "solve",
    data: { problem },
    opts: { jobId: `${batch}-${index}`, attempts: 3, removeOnComplete: keep, removeOnFail: keep },
  })),
);

for (const job of jobs) {
  const outcome = await job.waitUntilFinished(events).catch((error) => ({ error: error.message }));
  console.log(JSON.stringify(outcome));
}
await Promise.all([queue.close(), events.close()]);
