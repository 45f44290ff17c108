// Sections, and the choice between the free and the fixed layout.
import { InputError } from "../../errors.js";
import { describe } from "../../input/values.js";
import type { ModelBuilder } from "../builder.js";
import type { Text } from "../decode.js";
import { lineError, Lines, unsupported } from "../lines.js";
import { type Layout, splitColumns, splitWords } from "./fields.js";
import { EXACT_SIDE } from "./ranges.js";
import { MpsRecords } from "./records.js";
import { LAZY_SECTIONS, QUADRATIC_SECTIONS, REFUSED_SECTIONS, SECTIONS, SET_SECTIONS } from "./sections.js";

const CUT_OFF = "The file ends without ENDATA: it is cut off.";

/** The words before a comment, as one text. */
const phrase = (words: string[]): string => words.join(" ").split(" $", 1)[0];

/** One reading of the file, in one layout. */
class Pass {
  readonly lines: Lines;
  readonly records = new MpsRecords(() => this.lines.number);
  section = "";
  private readonly seen = new Set<string>();

  constructor(
    text: Text,
    private readonly layout: Layout,
  ) {
    this.lines = new Lines(text);
  }

  /** Returns what stopped it, if anything did. */
  run(): InputError | undefined {
    try {
      for (let line; (line = this.lines.next()) !== undefined;) this.readLine(line);
      return this.section === "ENDATA" ? undefined : new InputError(CUT_OFF);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  private readLine(line: string): void {
    if (line[0] === "*") {
      if (line.startsWith(EXACT_SIDE)) this.records.exactSide(splitWords(line));
      else if (!this.seen.has("ROWS")) this.records.comments.read(line, this.lines.number);
      return;
    }
    const words = splitWords(line);
    if (words[0][0] === "$" && this.records.startsComment(words, this.section)) return;
    const isIndented = line[0] === " " || line[0] === "\t";
    // A section's name may be followed by a "$" comment.
    const hasComment = !isIndented && words[1]?.[0] === "$" && words.length > 2 && !this.records.isName(words[1]);
    const heading = hasComment ? [words[0]] : words;
    if (this.isHeader(heading, isIndented)) return this.startSection(words[0].toUpperCase(), heading.slice(1));
    if (this.section === "ENDATA") return;
    if (!isIndented && words.length === 1 && !this.section.startsWith("OBJ"))
      throw new InputError(`${describe(words[0])} is not a section that qpwasm reads.`);
    this.readData(words, this.layout === "fixed" ? splitColumns(line) : words);
  }

  /**
   * Whether the line starts a section. Free files indent as they like, and may name a set RHS or a variable NAME, so
   * among the data the number of words decides first.
   */
  private isHeader(words: string[], isIndented: boolean): boolean {
    const hasData = this.seen.has("ROWS") && this.section !== "ENDATA";
    if (hasData && words.length > (isIndented ? 1 : 2)) {
      return !isIndented && /^(?:CSECTION|QSECTION|QCMATRIX)$/i.test(words[0]);
    }
    return SECTIONS.has(words[0].toUpperCase());
  }

  private startSection(section: string, rest: string[]): void {
    const refused = REFUSED_SECTIONS.get(section);
    if (refused) throw unsupported(refused);
    const isQuadratic = QUADRATIC_SECTIONS.includes(section);
    // Some programs append the quadratic part as a second file, with a NAME and an ENDATA of its own.
    if (this.section === "ENDATA" && !isQuadratic) {
      if (section === "NAME" || section === "ENDATA") return;
      throw new InputError(`${section} comes after ENDATA.`);
    }
    if (section === "COLUMNS") this.records.startColumns();
    if (section === "OBJNAME" && this.seen.has(section)) throw new InputError("There are two OBJNAME sections.");
    if (isQuadratic) this.records.startQuadratic(section, phrase(rest));
    this.section = section === "OBJSENS" ? "OBJSENSE" : section;
    this.seen.add(section);
    if (section.startsWith("OBJ") && rest.length > 0) this.readData(rest, rest);
  }

  private readData(words: string[], fields: string[]): void {
    const { records, section } = this;
    if (fields.length === 0) return;
    if (section === "COLUMNS") records.entries(fields);
    else if (section === "ROWS" || LAZY_SECTIONS.includes(section)) records.row(fields);
    else if (section === "RHS" || section === "RANGES") records.sides(section, fields);
    else if (section === "BOUNDS") records.bound(fields);
    else if (QUADRATIC_SECTIONS.includes(section)) records.quadraticEntries(fields);
    else if (SET_SECTIONS.includes(section)) records.setEntry(fields);
    else if (section === "OBJSENSE") records.sense(phrase(words));
    else if (section === "OBJNAME") {
      records.nameObjective(phrase(words));
      this.section = "";
    } else throw new InputError(`${describe(words[0])} stands outside any section.`);
  }
}

/** Reads the file as free MPS and, failing that, as fixed. If both fail, the one that came further says why. */
export function parseMps(text: Text): ModelBuilder {
  let fault = { line: -1, message: "" };
  for (const layout of ["free", "fixed"] as const) {
    const pass = new Pass(text, layout);
    const error = pass.run();
    if (!error) return pass.records.finish();
    const line = pass.lines.number;
    const isLast = pass.lines.isAtEnd();
    const message =
      isLast && pass.section !== "ENDATA" && error.message !== CUT_OFF ? `${CUT_OFF} ${error.message}` : error.message;
    if (line > fault.line) fault = { line, message };
    if (isLast) break;
  }
  throw lineError(fault.line, fault.message);
}
