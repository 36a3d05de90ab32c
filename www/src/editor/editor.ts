import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Language } from "../../generated/Language";
import type { Location } from "../../generated/Location";
import type { Edit } from "../directives";
import { h } from "../dom";
import { type Annotations, annotations, spotlight } from "./annotations";
import { highlighting } from "./highlight";

/** Left to itself, Chromium gives typed text the inline style of what it replaces, which the security policy refuses. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { selection, readOnly } = view.state;
    if (inputType !== "insertText" || data === null || selection.main.empty || readOnly) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export class Editor {
  readonly element = h("div", "editor");
  private readonly view: EditorView;
  private readonly colours = new Compartment();
  private language?: Language;

  constructor(
    root: Document | ShadowRoot,
    private readonly isReadOnly: boolean,
    private readonly completion: Extension,
    private readonly onChange: (source: string) => void,
  ) {
    this.view = new EditorView({ parent: this.element, root });
  }

  /** Starts on another snippet, with a fresh history. */
  load(source: string): void {
    const extensions = [
      lineNumbers(),
      history(),
      typingOverSelection,
      bracketMatching(),
      this.isReadOnly ? EditorState.readOnly.of(true) : this.completion,
      keymap.of([...defaultKeymap, ...historyKeymap]),
      this.colours.of([]),
      annotations.field,
      spotlight.field,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Source", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) this.onChange(state.doc.toString());
      }),
    ];
    this.language = undefined;
    this.view.setState(EditorState.create({ doc: source, extensions }));
  }

  highlight(language: Language): void {
    if (language === this.language) return;
    this.language = language;
    // This may be called while the editor is reporting a change, when it takes no other.
    queueMicrotask(() => this.view.dispatch({ effects: this.colours.reconfigure(highlighting(language)) }));
  }

  annotate(shown: Annotations): void {
    const isBare = [annotations, spotlight].every(({ field }) => this.view.state.field(field).size === 0);
    if (isBare && shown.diagnostics.length + shown.warnings.length + shown.checks.length === 0) return;
    this.view.dispatch({ effects: [annotations.show(shown), spotlight.show(null)] });
  }

  spotlight(span: Location | null): void {
    const scroll = span ? [EditorView.scrollIntoView(Math.min(span.start, this.view.state.doc.length))] : [];
    this.view.dispatch({ effects: [spotlight.show(span), ...scroll] });
  }

  edit(changes: Edit[]): void {
    this.view.dispatch({ changes });
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text));
    this.view.focus();
  }
}
