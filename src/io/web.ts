// qpwasm/io where there is no file system, so that no bundler meets a Node built-in.
import { InputError } from "../errors.js";

export * from "./public.js";

export async function readProblem(path: string | URL): Promise<never> {
  throw new InputError(`Cannot read ${path}: readProblem needs Node. Give the text or the bytes to parseProblem.`);
}
