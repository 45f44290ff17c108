#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { main } from "./cli/main.js";
import { work } from "./cli/worker.js";

// This file is also the script of the thread that solves.
if (isMainThread) process.exitCode = await main(process.argv.slice(2), new URL(import.meta.url));
else await work();
