// A CodeMirror editor that colours the LP format and can mark a line.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  MatchDecorator,
  ViewPlugin,
} from "@codemirror/view";

const SECTIONS = "m(?:in|ax)(?:imi[sz]e)?|subject to|s\\.?t\\.?|bounds|generals?|binary|binaries|semi-continuous|end";
const tokens = new MatchDecorator({
  regexp: new RegExp(`(\\\\.*)|(^\\s*(?:${SECTIONS})\\s*$)|^\\s*[^\\s:\\\\]+:`, "gi"),
  decoration: ([, comment, section]) => Decoration.mark({ class: comment ? "comment" : section ? "keyword" : "label" }),
});
const colours = ViewPlugin.define(
  (view) => ({
    marks: tokens.createDeco(view),
    update(update) {
      this.marks = tokens.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const markFault = StateEffect.define<number | undefined>();
const fault = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const effect = effects.find((one) => one.is(markFault));
    if (!effect) return marks.map(changes);
    if (effect.value === undefined) return Decoration.none;
    const { from } = newDoc.line(Math.min(Math.max(effect.value, 1), newDoc.lines));
    return Decoration.set(Decoration.line({ class: "fault" }).range(from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class LpEditor {
  private readonly view: EditorView;

  constructor(parent: HTMLElement, doc: string, onChange: () => void) {
    const extensions = [
      lineNumbers(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The model, in the LP format" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      colours,
      fault,
    ];
    this.view = new EditorView({ parent, doc, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** It can be undone like any other edit. */
  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  /** Marks this line, counted from 1, or none. */
  mark(line: number | undefined): void {
    this.view.dispatch({ effects: markFault.of(line) });
  }
}
