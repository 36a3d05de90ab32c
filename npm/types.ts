// What the verbs take and give. docs/reference.md explains the fields, and each language's page adds its own.

export type OptionValue = string | number | boolean | number[] | Record<string, string | number>;

/** The option `max-nodes` is the key `maxNodes`. They win over the directives in the source. */
export interface Options {
  lang?: string;
  strategy?: string;
  semantics?: string;
  fuel?: number;
  maxNodes?: number;
  ascii?: boolean;
  /** For `step`: indices into each successive list of steps. */
  path?: number[] | string;
  state?: Record<string, string | number> | string;
  [option: string]: OptionValue | undefined;
}

export interface RenderOptions extends Options {
  view?:
    | "result"
    | "steps"
    | "graph"
    | "tree"
    | "types"
    | "derivation"
    | "proof"
    | "analysis"
    | "translation"
    | "compare";
  format?: "svg" | "html" | "latex" | "dot";
  form?: "outline" | "tree";
}

/** Offsets are in UTF-16 units. Lines and columns count from 1. */
export interface Span {
  start: number;
  end: number;
  line: number;
  column: number;
}

export interface Diagnostic {
  message: string;
  span: Span;
  help: string | null;
}

export interface Derivation {
  rule: string;
  conclusion: string;
  premises: Derivation[];
}

/** A language may add fields to any result. */
interface Extensible {
  [field: string]: unknown;
}

export interface Failure {
  status: "error";
  diagnostics: Diagnostic[];
}

/** No verb throws: a fault in the source is an answer too. */
export type Verb<Result, Given = Options> = (source: string, options?: Given) => Result | Failure;

export interface Step extends Extensible {
  rule: string;
  term: string;
  label?: string;
}

export interface Evaluated extends Extensible {
  status: "done" | "stuck" | "diverges" | "out-of-fuel";
  term?: string | null;
  value?: string | null;
  state?: Record<string, string> | null;
}

export interface Traced extends Evaluated {
  count: number;
  rules: string[];
  steps: Step[];
}

export interface Derived extends Evaluated {
  derivation?: Derivation | null;
}

export interface Typechecked extends Extensible {
  status: "typed" | "ill-typed" | "untyped";
  type?: string | null;
  derivation?: Derivation | null;
  diagnostics?: Diagnostic[];
}

export interface Stepped extends Extensible {
  status: "ok";
  term: string;
  steps: (Step & { span: Span })[];
}

export interface Explored extends Extensible {
  status: "complete" | "truncated";
  nodeCount: number;
  edgeCount: number;
  finalCount: number;
  finals: string[];
  cyclic: boolean;
  confluent: boolean | null;
  nodes: { id: number; term: string; final: boolean }[];
  edges: { source: number; target: number; rule: string; label?: string }[];
}

export interface Verified extends Extensible {
  status: "proved" | "refuted" | "unproved" | "unknown";
  obligations?: Extensible[];
  counterexample?: Extensible | null;
  derivation?: Derivation | null;
}

export interface Analysed extends Extensible {
  status: "ok";
}

export interface Translated extends Extensible {
  status: "ok";
  term: string;
  source: string;
}

export interface Compared extends Extensible {
  status: "equivalent" | "different" | "unknown";
}

export interface Rendered {
  status: "ok";
  figure: string;
}

export interface Checked {
  status: "ok" | "refuted";
  expectations: number;
  diagnostics: Diagnostic[];
}
