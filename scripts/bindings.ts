// Writes the host's side of the kernels from their source, so that the two cannot drift apart: a type for every
// exported function, a class for every record (an exported @unmanaged class), and a copy of every exported enum.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const PLAIN_TYPES: Record<string, string> = { i32: "number", f64: "number", bool: "boolean", void: "void" };
const HANDLES = ["Vector", "Indices"];

interface Field {
  name: string;
  type: string;
  readonly: boolean;
  offset: number;
}

function exportedStatements(folder: string): ts.Statement[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .sort()
    .map((file) => ts.createSourceFile(file, readFileSync(join(folder, file), "utf8"), ts.ScriptTarget.Latest, true))
    .flatMap((source) => source.statements.filter((statement) => hasModifier(statement, "export")));
}

function hasModifier(node: ts.Node, text: string): boolean {
  return (node as ts.ClassDeclaration).modifiers?.some((modifier) => modifier.getText() === text) ?? false;
}

/** AssemblyScript lays fields out in order, each aligned to its own size. */
function layOut(record: ts.ClassDeclaration): { fields: Field[]; bytes: number } {
  let bytes = 0;
  const fields = record.members.filter(ts.isPropertyDeclaration).map((member) => {
    const type = member.type!.getText();
    const size = type === "f64" ? 8 : type === "bool" ? 1 : 4;
    const offset = Math.ceil(bytes / size) * size;
    bytes = offset + size;
    return { name: member.name.getText(), type, readonly: hasModifier(member, "readonly"), offset };
  });
  return { fields, bytes };
}

class Bindings {
  constructor(
    private readonly records: Set<string>,
    private readonly enums: Set<string>,
  ) {}

  private hostType(type: string): string {
    if (type in PLAIN_TYPES) return PLAIN_TYPES[type];
    if (HANDLES.includes(type) || this.enums.has(type)) return type;
    if (this.records.has(type)) return `Ref<"${type}">`;
    throw new Error(`The host has no counterpart of the type ${type}`);
  }

  private slot({ type, offset }: Field, heap = "this.heap", address = "this.address"): string {
    if (type === "f64") return `${heap}.f64[(${address} >>> 3) + ${offset / 8}]`;
    if (type === "bool") return `${heap}.bytes[${address} + ${offset}]`;
    const signed = type === "i32" || this.enums.has(type);
    return `${heap}.${signed ? "i32" : "u32"}[(${address} >>> 2) + ${offset / 4}]`;
  }

  private store(field: Field, value: string, slot = this.slot(field)): string {
    return field.type === "bool" ? `${slot} = +${value};` : `${slot} = ${value} as unknown as number;`;
  }

  /** A readonly field is a plain property, given at construction. Any other starts at 0 and lives in memory alone. */
  record(declaration: ts.ClassDeclaration): string {
    const name = declaration.name!.text;
    const { fields, bytes } = layOut(declaration);
    const fixed = fields.filter((field) => field.readonly);
    const nested = (field: Field): boolean => this.records.has(field.type);
    const declare = (field: Field): string =>
      `${field.name}: ${nested(field) ? field.type : this.hostType(field.type)};`;
    const accessors = (field: Field): string[] => {
      const type = this.hostType(field.type);
      const read = field.type === "bool" ? `${this.slot(field)} !== 0` : `${this.slot(field)} as unknown as ${type}`;
      return [
        `  get ${field.name}(): ${type} { return ${read}; }`,
        `  set ${field.name}(value: ${type}) { ${this.store(field, "value")} }`,
      ];
    };
    return [
      `export class ${name} {`,
      `  declare readonly ref: Ref<"${name}">;`,
      `  declare private readonly heap: RecordMemory;`,
      `  declare private readonly address: number;`,
      ...fixed.map((field) => `  declare readonly ${declare(field)}`),
      `  constructor(arena: RecordArena${fixed.length ? `, f: { ${fixed.map(declare).join(" ")} }` : ""}) {`,
      // Short names, because Node reads all of this text before the first answer.
      `    ${fixed.length ? "const h = " : ""}this.heap = arena.heap;`,
      `    const a = this.address = arena.reserve(${bytes});`,
      `    this.ref = a as unknown as Ref<"${name}">;`,
      ...fixed.map(
        (f) =>
          `    ${this.store(f, `(this.${f.name} = f.${f.name})${nested(f) ? ".ref" : ""}`, this.slot(f, "h", "a"))}`,
      ),
      `  }`,
      ...fields.filter((field) => !field.readonly).flatMap(accessors),
      `}`,
    ].join("\n");
  }

  signature({ name, parameters, type }: ts.FunctionDeclaration): string {
    const list = parameters.map((p) => `${p.name.getText()}: ${this.hostType(p.type!.getText())}`);
    const result = type!.getText();
    return `  ${name!.text}(${list.join(", ")}): ${result === "bool" ? "0 | 1" : this.hostType(result)};`;
  }
}

/** The TypeScript source for the kernels named in `exported`, whose AssemblyScript source lies in `folder`. */
export function writeBindings(folder: string, exported: string[]): string {
  const statements = exportedStatements(folder);
  const enums = statements.filter(ts.isEnumDeclaration);
  const records = statements
    .filter(ts.isClassDeclaration)
    .filter((c) => hasModifier(c, "@unmanaged") && !c.typeParameters);
  const bindings = new Bindings(new Set(records.map((c) => c.name!.text)), new Set(enums.map((e) => e.name.text)));
  const signatures = exported.map((name) => {
    const found = statements.filter(ts.isFunctionDeclaration).filter((f) => f.name!.text === name);
    if (found.length !== 1) throw new Error(`${found.length} kernels are named ${name}`);
    return bindings.signature(found[0]);
  });
  return [
    `// Generated by scripts/bindings.ts from assembly/.`,
    `import type { Indices, RecordArena, RecordMemory, Ref, Vector } from "../runtime/handles.js";`,
    ...enums.map((declaration) => declaration.getText().replace("const enum", "enum")),
    ...records.map((declaration) => bindings.record(declaration)),
    `export interface Kernels {\n${signatures.join("\n")}\n}\n`,
  ].join("\n\n");
}
