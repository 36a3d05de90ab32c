// Programs that pass a limit, under the default options: how soon the command says so, and in how much memory.

import { measured, table } from "./measure";

const doubled = (line: (n: number) => string): string =>
  Array.from({ length: 60 }, (_, n) => line(n)).join("\n");

const EXCESSIVE: [string, string, string, string][] = [
  ["a million brackets", "lambda", "evaluate", `${"(".repeat(1e6)}x${")".repeat(1e6)}`],
  ["100,000 nested lambdas", "lambda", "trace", `${String.raw`\x. `.repeat(1e5)}I x`],
  ["`9 9 9`", "lambda", "evaluate", "9 9 9"],
  ["`9 9 9`", "lambda", "trace", "9 9 9"],
  [
    "a definition that doubles 60 times",
    "lambda",
    "evaluate",
    `d0 = x;\n${doubled((n) => `d${n + 1} = d${n} d${n};`)} d60`,
  ],
  [
    "a type that doubles 60 times",
    "fun",
    "typecheck",
    `let d0 = 0 in\n${doubled((n) => `let d${n + 1} = (d${n}, d${n}) in`)} d60`,
  ],
  ["squaring in a loop", "while", "trace", "x := 2; while 0 = 0 do x := x * x"],
  ["a graph that only grows", "lambda", "explore", String.raw`(\x. x x x) (\x. x x x)`],
  ["a term that only grows", "fun", "trace", "let rec f x = 1 + f x in f 0"],
  ["a term that only grows", "algol", "trace", "let rec f x = 1 + f (x + 1) in f 0"],
  ["a term that only grows", "state", "trace", String.raw`(\x. x x x) (\x. x x x)`],
  ["a sum of a million words and signs", "state", "trace", `${"1+".repeat(499_000)}1`],
];

export function pastTheLimits(command: string): void {
  table(
    "Past the limits",
    ["program", "language", "verb", "status", "s", "MB"],
    EXCESSIVE.map(([name, lang, verb, source]) => {
      const { milliseconds, megabytes, output } = measured(
        command,
        [verb, "-", "--json", `--lang=${lang}`],
        source,
        1,
      );
      const { status } = JSON.parse(output) as { status: string };
      return [name, ...[lang, verb, status].map((word) => `\`${word}\``), milliseconds / 1000, megabytes];
    }),
  );
}
