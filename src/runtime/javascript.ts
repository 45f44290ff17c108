import { instantiate } from "../generated/javascript.js";
import { Engine } from "./engine.js";
import type { Instance } from "./heap.js";

/** The JavaScript kernels turn addresses into indices with signed shifts. */
const LIMIT_BYTES = 2 ** 31 - 65536;

export const javascriptEngine = new Engine(() => instantiate() as Instance, LIMIT_BYTES);
