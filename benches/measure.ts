// Running programs under a clock, and printing what was found.

import { spawnSync } from "node:child_process";

export interface Process {
  milliseconds: number;
  megabytes: number;
  output: string;
}

export function run(command: string, flags: string[], input = ""): string {
  const { stdout, status, error } = spawnSync(command, flags, {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 29,
    stdio: ["pipe", "pipe", "inherit"],
  });
  if (status !== 0) throw error ?? new Error(`${command} failed`);
  return stdout;
}

/** A whole process: its least time in several runs, and its peak memory as GNU time reports it. */
export function measured(command: string, flags: string[], input: string, runs: number): Process {
  const once = (): Process => {
    const start = performance.now();
    const { stdout, stderr } = spawnSync("time", ["--format=%M", command, ...flags], {
      input,
      maxBuffer: 1 << 29,
    });
    const milliseconds = performance.now() - start;
    const kilobytes = Number(stderr.toString().trim().split("\n").at(-1));
    return { milliseconds, megabytes: kilobytes / 1024, output: stdout.toString() };
  };
  return Array.from({ length: runs }, once).reduce((best, next) =>
    next.milliseconds < best.milliseconds ? next : best,
  );
}

export function median(numbers: number[]): number {
  return numbers.toSorted((one, other) => one - other)[numbers.length >> 1] ?? NaN;
}

/** Three figures, which is more than a timing deserves. */
export function figure(number: number): string {
  return number.toLocaleString("en", { maximumSignificantDigits: 3 });
}

/** Prints a table in Markdown, as docs/performance.md has it. */
export function table(title: string, columns: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`;
  console.log([`\n## ${title}\n`, ...[columns, columns.map(() => "---"), ...rows].map(line)].join("\n"));
}
