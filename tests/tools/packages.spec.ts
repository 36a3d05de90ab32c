// The four ways to install, each outside the checkout. They build without optimising, which is quicker.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { serve } from "../browser/server";
import { CONTRACTUM, expect, type Folder, test } from "./shell";

test.describe.configure({ mode: "default", timeout: 1_500_000 });

const PROJECT = resolve(".");
const QUICKLY = {
  CARGO_PROFILE_DEV_OPT_LEVEL: "0",
  CARGO_INCREMENTAL: "0",
  CARGO_TARGET_DIR: join(PROJECT, "target/installs"),
  CONTRACTUM_WASM_TARGET: join(PROJECT, "target/installs/wasm"),
  TRUNK_FLAGS: "",
};
const PROGRAM = "#lang stlc\n(\\x. x) (\\y. y)";

/** The project's files as they are now, committed or not, in a repository of their own. */
function repository(folder: Folder) {
  const cwd = join(folder.path, "repository");
  const files = folder.run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: PROJECT,
  });
  for (const file of files.split("\0").filter((file) => file && existsSync(file)))
    cpSync(file, join(cwd, file));
  const identity = ["-c", "user.name=Contractum", "-c", "user.email="];
  for (const command of [["init"], ["add", "."], [...identity, "commit", "-m", "Copy"]])
    folder.run(["git", ...command], { cwd });
  return `file://${cwd}`;
}

function installsCommand(folder: Folder, from: string[]) {
  folder.run(["cargo", "install", "--debug", "--locked", "--root", "tools", ...from], { env: QUICKLY });
  const ask = (verb: string) =>
    JSON.parse(
      folder.run([join(folder.path, "tools/bin/contractum"), verb, "-", "--json"], { input: PROGRAM }),
    );
  expect([ask("evaluate").term, ask("typecheck").type, ask("step").steps[0].rule]).toEqual([
    "λy. y",
    "'a → 'a",
    "beta",
  ]);
}

function installsPackage(folder: Folder, from: string) {
  folder.write({
    "package.json": '{ "type": "module", "private": true }',
    "use.ts": `import { evaluate, step, typecheck } from "contractum";
      const program = ${JSON.stringify(PROGRAM)};
      const [value, typed, stepped] = [evaluate(program), typecheck(program, { ascii: true }), step(program, { path: [] })] as const;
      // @ts-expect-error: an answer may be an error, which has no steps.
      void stepped.steps;
      if (value.status === "done" && typed.status === "typed" && stepped.status === "ok")
        console.log([value.term, typed.type, stepped.steps[0]?.rule].join());`,
  });
  folder.run(["npm", "install", "--allow-git=all", from], { env: QUICKLY });
  folder.run([join(PROJECT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "use.ts"]);
  expect(folder.run(["node", "use.js"])).toBe("λy. y,'a -> 'a,beta\n");
}

test("the command installs from git", ({ folder }) => installsCommand(folder, ["--git", repository(folder)]));

test("the command installs from its crate", ({ folder }) => {
  folder.run(["cargo", "package", "--no-verify", "--allow-dirty", "--target-dir", folder.path], {
    cwd: PROJECT,
  });
  const crate = readdirSync(join(folder.path, "package")).find((name) => name.endsWith(".crate"));
  folder.run(["tar", "xzf", `package/${crate}`]);
  installsCommand(folder, ["--path", crate.replace(".crate", "")]);
});

test("the npm package installs from git", ({ folder }) =>
  installsPackage(folder, `git+${repository(folder)}`));

test("the npm package installs from its tarball, for Node, bundlers and courses", async ({
  folder,
  page,
}) => {
  // `make package` has run, and running it again would replace dist/ under the other tests.
  const packed = folder.run(
    ["npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", folder.path],
    { cwd: PROJECT },
  );
  installsPackage(folder, `./${packed.trim().split("\n").at(-1)}`);

  folder.write({ "index.html": '<!doctype html><script type="module" src="use.js"></script>' });
  folder.run([join(PROJECT, "node_modules/.bin/vite"), "build", "--outDir", "bundled"]);
  const bundled = await serve(join(folder.path, "bundled"));
  const printing = page.waitForEvent("console", (message) => message.type() === "log");
  await page.goto(bundled.base);
  expect((await printing).text()).toBe("λy. y,'a -> 'a,beta");
  bundled.close();

  const command = join(folder.path, "node_modules/.bin/contractum-site");
  folder.run([command, "copy", "course/contractum"]);
  expect(readdirSync(join(folder.path, "course/contractum")).sort()).toEqual(readdirSync("dist").sort());
  const server = spawn(command, ["serve", "0"]);
  try {
    await page.goto(/http\S+/.exec(String(await once(server.stdout, "data")))[0]);
    await expect(page.locator(".ending .value")).toHaveText("6");
  } finally {
    server.kill();
  }
});

test("bash completes commands and flags", ({ folder }) => {
  folder.write({ "completions.bash": folder.run([CONTRACTUM, "completions", "bash"]) });
  const complete = (...words: string[]) => {
    const state = `COMP_WORDS=(contractum ${words.join(" ")}); COMP_CWORD=${words.length}`;
    const call = `_contractum contractum ${words.at(-1)} ${words.at(-2) ?? "contractum"}`;
    return folder.run(["bash", "-c", `source completions.bash; ${state}; ${call}; echo $COMPREPLY`]).trim();
  };
  expect([complete("typ"), complete("trace", "--stra")]).toEqual(["typecheck", "--strategy"]);
});
