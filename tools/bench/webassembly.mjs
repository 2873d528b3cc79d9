// Times whole runs of EPANET's and Caudal's command lines, both built by Emscripten for Node.
//
// Usage: node webassembly.mjs RUNEPANET.js CAUDAL.js MODEL.inp...
//
// Each run reads the model, solves it, and writes an .rpt and an .out, in a new instance of a module
// that is compiled once, as on the page. JavaScript engines optimise a function only when it has
// been busy, so the first run is given apart from the best of the later ones.

import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

const laterRounds = 4;

/**
 * @param {string} script
 * @returns {Promise<(words: string[]) => Promise<number>>} Runs the program, and gives its seconds.
 */
async function load(script) {
  const compiled = await WebAssembly.compile(fs.readFileSync(script.replace(/js$/, "wasm")));
  const start = new Function("Module", "require", "__dirname", "__filename", fs.readFileSync(script, "utf8"));
  return (words) =>
    new Promise((resolve, reject) => {
      const begun = performance.now();
      const settings = {
        arguments: [...words],
        /** @type {(imports: WebAssembly.Imports, take: (made: WebAssembly.Instance) => void) => void} */
        instantiateWasm: (imports, take) => void WebAssembly.instantiate(compiled, imports).then(take),
        noExitRuntime: true, // An exit would close this script's own output.
        postRun: () =>
          process.exitCode
            ? reject(new Error(`${script} ended with ${process.exitCode}`))
            : resolve((performance.now() - begun) / 1e3),
      };
      start(settings, createRequire(script), path.dirname(script), script);
    });
}

const [epanetScript, caudalScript, ...models] = process.argv.slice(2).map((name) => path.resolve(name));
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "caudal-"));
const [epanet, caudal] = [await load(epanetScript), await load(caudalScript)];
/** @type {Record<string, Record<string, number>>} */
const table = {};
const means = { "First run": 1, "Later runs": 1 };
for (const model of models) {
  const words = [model, path.join(folder, "run.rpt"), path.join(folder, "run.out")];
  /** @type {number[][]} */
  const [theirs, ours] = [[], []];
  for (let round = 0; round <= laterRounds; ++round) {
    theirs.push(await epanet(words));
    ours.push(await caudal(words));
  }
  const [theirBest, ourBest] = [theirs, ours].map((times) => Math.min(...times.slice(1)));
  const [first, later] = [theirs[0] / ours[0], theirBest / ourBest];
  means["First run"] *= first ** (1 / models.length);
  means["Later runs"] *= later ** (1 / models.length);
  table[path.parse(model).name] = { "EPANET, s": theirBest, "Caudal, s": ourBest, "First run": first, "Later runs": later };
}
table["Geometric mean"] = means;
for (const row of Object.values(table)) {
  for (const key of Object.keys(row)) row[key] = Number(row[key].toFixed(2));
}
console.table(table);
fs.rmSync(folder, { recursive: true });
