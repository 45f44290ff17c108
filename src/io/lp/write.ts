import { InputError } from "../../errors.js";
import type { Model, Warn } from "../model.js";

export function formatLp(model: Model, warn: Warn): string {
  throw new InputError("LP files cannot be written yet.", { cause: { model, warn } });
}
