// The command as a whole process: beside CPython, and at two sizes of each job.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { measured, type Process, run, table } from "./measure";

interface Job {
  verb: string;
  source: string;
  /** Fields that the answer must have. */
  gives: Record<string, unknown>;
}

const PYTHON = `
import time
def loop():
    i = s = 0
    while i < 5000000: i = i + 1; s = s + i
def fib(n): return n if n < 2 else fib(n - 1) + fib(n - 2)
def milliseconds(job):
    start = time.perf_counter(); job(); return (time.perf_counter() - start) * 1000
`;

/** Ours and CPython's are timed in turns, as a machine's speed drifts. */
const TURNS = 9;

const FUEL = "#fuel 10000000000";
const sum = (n: number): bigint => (BigInt(n) * BigInt(n + 1)) / 2n;
const evaluate = (source: string, value: unknown): Job => ({
  verb: "evaluate",
  source,
  gives: { value: String(value) },
});
const term = (name: string): string => `#lang lambda\n${readFileSync(`benches/terms/${name}.lam`, "utf8")}`;
const counting = (n: number): string => `i := 0; s := 0; while i < ${n} do (i := i + 1; s := s + i)`;

const LOOPS: Record<"while" | "algol" | "fun" | "lambda", (n: number) => Job> = {
  while: (n) => evaluate(`#lang while\n${FUEL}\n${counting(n)}`, `i=${n}, s=${sum(n)}`),
  algol: (n) =>
    evaluate(
      `#lang algol\n${FUEL}\nnew i := 0, s := 0 in while !i < ${n} do (i := !i + 1; s := !s + !i); !s`,
      sum(n),
    ),
  fun: (n) =>
    evaluate(
      `#lang fun\n${FUEL}\nlet rec go i s = if i = 0 then s else go (i - 1) (s + i) in go ${n} 0`,
      sum(n),
    ),
  lambda: (n) => evaluate(`#lang lambda\n${FUEL}\n1000 (1000 (${n / 1e6} I)) true`, true),
};

const chain = (n: number): string => `#lang lambda\n${FUEL}\n#max-nodes 50000\nf${" (I a)".repeat(n)}`;
const threads = (n: number): string => `#lang while\n#max-nodes 50000\n${FUEL}\n${counting(n)}`;
const done = (verb: string, source: string, status: string): Job => ({ verb, source, gives: { status } });

/** Each verb's job, by its size, with a usual size. */
const GROWING: [string, number, (n: number) => Job][] = [
  ["a numeral", 100_000, (n) => evaluate(`#lang lambda\nmult 100 ${n / 100}`, n)],
  [
    "definitions",
    1_000,
    (n) => done("typecheck", `#lang fun\n${"let f x = [x, x];\n".repeat(n)}f 1`, "typed"),
  ],
  ["a path", 1_000, (n) => done("step", `${threads(n)}\n#path ${"0,".repeat(n)}`, "ok")],
  ["turns of a loop", 1_000, (n) => done("trace", threads(n), "done")],
  ["turns of a loop", 1_000, (n) => done("explore", threads(n), "complete")],
  ["turns of a loop", 1_000, (n) => done("derive", threads(n), "done")],
  [
    "assignments",
    100,
    (n) => done("verify", `#lang while\n{x = 0} ${"y := x; ".repeat(n)}skip {y = 0}`, "proved"),
  ],
  ["redexes", 10_000, (n) => done("analyse", chain(n), "ok")],
  ["redexes", 10_000, (n) => done("translate", chain(n), "ok")],
  ["redexes", 10_000, (n) => done("compare", `${chain(n)}\n#by beta\n===\nf${" a".repeat(n)}`, "equivalent")],
];

export function processes(command: string): void {
  const cost = ({ verb, source, gives }: Job, runs: number): Process => {
    const found = measured(command, [verb, "-", "--json"], source, runs);
    const answer = JSON.parse(found.output) as Record<string, unknown>;
    for (const [field, value] of Object.entries(gives))
      assert.equal(answer[field], value, source.slice(0, 200));
    return found;
  };

  // The interpreter itself, since `python3` may be a slow script that picks one.
  const python = run("python3", ["-c", "import sys; print(sys.executable)"]).trim();
  const inside = (job: string) => (): number =>
    Number(run(python, ["-c", `${PYTHON}print(milliseconds(${job}))`]));
  const withStart = (): number => measured(python, ["-S", "-c", `${PYTHON}fib(27)`], "", 1).milliseconds;
  const [loop, fibonacci] = [inside("loop"), inside("lambda: fib(27)")];
  const fib = "#lang fun\nlet rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 27";
  const graph = {
    verb: "explore",
    source: `#max-nodes 2000\n${term("graph1349")}`,
    gives: { nodeCount: 1349, edgeCount: 5576 },
  };
  const rivals: [string, Job, () => number][] = [
    ["`evaluate` fact8", evaluate(term("fact8"), 40_320), loop],
    ["`explore` graph1349", graph, loop],
    ["the loop in `while`", LOOPS.while(5_000_000), loop],
    ["the loop in `algol`", LOOPS.algol(5_000_000), loop],
    ["Fibonacci of 27 in `fun`", evaluate(fib, 196_418), fibonacci],
    ["the same, with CPython as a whole process too", evaluate(fib, 196_418), withStart],
  ];
  table(
    `Beside ${run("python3", ["--version"]).trim()}`,
    ["whole process", "ms", "CPython, ms", "ours ÷ CPython"],
    rivals.map(([name, job, rival]) => {
      let [ours, theirs] = [Infinity, Infinity];
      for (let turn = 0; turn < TURNS; turn++) {
        ours = Math.min(ours, cost(job, 1).milliseconds);
        theirs = Math.min(theirs, rival());
      }
      return [name, ours, theirs, ours / theirs];
    }),
  );

  table(
    "Memory",
    ["`evaluate`", "a million turns, MB", "a hundred million, MB"],
    Object.entries(LOOPS).map(([name, job]) => [
      `a loop in \`${name}\``,
      ...[1e6, 1e8].map((n) => cost(job(n), 1).megabytes),
    ]),
  );
  const { megabytes } = cost(evaluate(term("nat5M"), 5_000_000), 1);
  console.log(`\nnat5M, printed, peaks at ${Math.round(megabytes)} MB.`);

  table(
    "Growth",
    ["verb", "size", "ms", "MB", "time at ten times the size", "memory"],
    GROWING.map(([unit, size, job]) => {
      const [usual, large] = [cost(job(size), 3), cost(job(10 * size), 3)];
      const growth = (["milliseconds", "megabytes"] as const).map(
        (key) => `× ${(large[key] / usual[key]).toFixed(1)}`,
      );
      return [
        `\`${job(size).verb}\``,
        `${unit}: ${size.toLocaleString("en")}`,
        usual.milliseconds,
        usual.megabytes,
        ...growth,
      ];
    }),
  );
}
