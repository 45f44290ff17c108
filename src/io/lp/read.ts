import { InputError } from "../../errors.js";
import type { ModelBuilder } from "../builder.js";

export function parseLp(text: string, builder: ModelBuilder): void {
  throw new InputError("LP files cannot be read yet.", { cause: { text, builder } });
}
