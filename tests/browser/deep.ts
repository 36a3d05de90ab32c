// For each language, a program of 1,000 nested brackets and one of 10,000 parts in a row.

const nested = (open: string, inner: string, close: string) =>
  open.repeat(1_000) + inner + close.repeat(1_000);
const row = (part: (n: number) => string) => Array.from({ length: 10_000 }, (_, n) => part(n)).join("\n");
const definitions = (term: string) => `${row((n) => `let d${n} = ${term};`)} d9999`;
const assignments = `${row(() => "x := x + 1;")} skip`;
const commands = [`x := ${nested("(1 + ", "1", ")")}; ${nested("(skip; ", "skip", ")")}`, assignments];
const typed = [`\\f: A -> A. \\x: A. ${nested("f (", "x", ")")}`, definitions("\\x: A. x")];
const polymorphic = typed.map((program) => program.replaceAll(/\\f:|(?<== )\\x:/g, "/\\A. $&"));
const algol = [nested("(1 + ", "1", ")"), `new x := 0 in ${row(() => "x := !x + 1;")} skip`];

export const DEEP: Record<string, string[]> = {
  lambda: [nested("f (", "I x", ")"), definitions("\\x. x")],
  ski: [nested("f (", "K x y", ")"), definitions("S K K")],
  suspension: [nested("f (", "(\\ #1) a", ")"), definitions("\\ #1")],
  ars: [`let r = {a -> b}; use ${nested("(", "r", ")")}`, row((n) => `a${n} -> a${n + 1};`)],
  stlc: typed,
  systemf: polymorphic,
  fomega: polymorphic,
  fun: [nested("(1 + ", "1", ")"), definitions("1 + 1")],
  arith: [`${nested("(1 + ", "1", ")")} > 0`, `${row((n) => `function f${n}(x) = x + ${n};`)} f9999(1)`],
  while: commands,
  guarded: commands,
  concurrent: commands,
  algol,
  reynolds: algol,
  state: [nested("succ (", "0", ")"), `(\\x. begin ${row(() => "x := 1;")} x end) 0`],
  ccs: [nested("a.(", "0", ")"), `${row((n) => `P${n} = a.P${n + 1};`)} P10000 = 0; P0`],
};

/** Runs each program's verbs in a worker, whose stack is the smallest, and lists those that fail. */
export const WORKER = `import init, * as core from "./contractum.js";
onmessage = async ({ data }) => {
  await init();
  const faults = [];
  for (const [lang, programs] of Object.entries(data))
    for (const [index, program] of programs.entries())
      for (const verb of ["typecheck", "evaluate", "step", "trace", "explore", "derive"]) {
        const options = verb === "evaluate" ? { lang, fuel: 1e6 } : { lang, fuel: 3, maxNodes: 3 };
        try {
          const { status, diagnostics } = core[verb](program, options);
          const message = diagnostics?.[0]?.message ?? status;
          const isUnfinished = verb === "evaluate" && status === "out-of-fuel";
          if (isUnfinished || (diagnostics?.length && !/has no verb/.test(message))) throw message;
        } catch (fault) {
          faults.push([lang, index, verb, fault].join(" "));
        }
      }
  postMessage(faults);
};`;

export function inWorker(programs: typeof DEEP) {
  const worker = new Worker("deep.js", { type: "module" });
  worker.postMessage(programs);
  return new Promise((settle) => (worker.onmessage = ({ data }) => settle(data)));
}
