// Runs the page's tests or its benchmark, which are TypeScript, from the repository's root. They open the
// page that CAUDAL_PAGE names, or else build-web/caudal.html.
//
//   node tools/web/run.mjs test [PART_OF_A_FILE_NAME...] [--test-name-pattern=...]
//   node tools/web/run.mjs bench MODEL...

import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";

const root = path.resolve(import.meta.dirname, "../..");

/**
 * @param {string[]} files
 * @param {string[]} options For Node.
 * @param {string[]} words For the program.
 */
async function run(files, options, words) {
  // It lies where it finds the packages.
  const outfile = path.join(import.meta.dirname, `node_modules/.cache/run-${process.pid}.mjs`);
  await build({
    stdin: { contents: files.map((file) => `import "./${file}";`).join("\n"), resolveDir: root },
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    sourcemap: "inline",
  });
  const { status } = spawnSync(process.execPath, ["--enable-source-maps", ...options, outfile, ...words], {
    cwd: root,
    stdio: "inherit",
  });
  fs.rmSync(outfile);
  process.exitCode = status ?? 1;
}

const [command, ...words] = process.argv.slice(2);
if (command === "bench") {
  await run(
    ["tools/bench/page.ts"],
    [],
    words.map((model) => path.resolve(process.env.INIT_CWD ?? ".", model)),
  );
} else {
  const flags = words.filter((word) => word.startsWith("--"));
  const parts = words.filter((word) => !flags.includes(word));
  const names = fs
    .readdirSync(path.join(root, "tests/browser"))
    .filter((name) => name.endsWith("_test.ts") && (parts.length === 0 || parts.some((part) => name.includes(part))));
  if (command !== "test" || names.length === 0)
    throw new Error("give `test` and parts of the tests' file names, or `bench` and models");
  // All in one program, so that they share a browser.
  await run(
    names.map((name) => `tests/browser/${name}`),
    ["--test-reporter=spec", ...flags],
    [],
  );
}
