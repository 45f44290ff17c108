// qpwasm/io in Node. Elsewhere, package.json leads to io/web.ts.
export { readProblem } from "./io/file.js";
export * from "./io/public.js";
