// Runs tests/browser/*_test.ts, or those whose names hold one of the arguments. They open the page
// that CAUDAL_PAGE names, or else build-web/caudal.html.

import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";

const here = import.meta.dirname;
const folder = path.resolve(here, "../../tests/browser");
const words = process.argv.slice(2);
const flags = words.filter((word) => word.startsWith("--"));
const parts = words.filter((word) => !flags.includes(word));
const names = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith("_test.ts") && (parts.length === 0 || parts.some((part) => name.includes(part))));
if (names.length === 0) throw new Error("no test has such a name");

// All in one program, so that they share a browser. It lies where it finds the packages.
const outfile = path.join(here, "node_modules/.cache/tests.mjs");
await build({
  stdin: { contents: names.map((name) => `import "./${name}";`).join("\n"), resolveDir: folder },
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  sourcemap: "inline",
  tsconfigRaw: {},
});
const options = ["--enable-source-maps", "--test-reporter=spec", ...flags];
process.exitCode = spawnSync(process.execPath, [...options, outfile], { cwd: path.resolve(here, "../.."), stdio: "inherit" }).status ?? 1;
