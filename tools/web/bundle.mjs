// Makes the page as one HTML file: node tools/web/bundle.mjs ENGINE_FOLDER OUT.html

import { build } from "esbuild";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";

const here = import.meta.dirname;
const root = path.resolve(here, "../..");
const mostBytes = 8_000_000;

// Nothing may be fetched or sent. Reports are shown in frames, which inherit this, and have scripts of their own.
const policy = [
  "default-src 'none'",
  "script-src 'unsafe-inline' 'wasm-unsafe-eval'",
  "worker-src blob:",
  "frame-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/**
 * Gives each of `values` as the default export of the module "built:" + its key.
 * @type {(values: Record<string, unknown>) => import("esbuild").Plugin}
 */
const supply = (values) => ({
  name: "built",
  setup(builder) {
    builder.onResolve({ filter: /^built:/ }, ({ path }) => ({ path: path.slice("built:".length), namespace: "built" }));
    builder.onLoad({ filter: /./, namespace: "built" }, ({ path }) => ({
      contents: `export default ${JSON.stringify(values[path])}`,
    }));
  },
});

/** @satisfies {import("esbuild").BuildOptions} */
const common = { absWorkingDir: here, bundle: true, minify: true, write: false, format: "iife", target: "es2022" };

/** @param {string} engineFolder */
async function workerScript(engineFolder) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["page/engine/worker.ts"],
    alias: { "built:engine": path.resolve(engineFolder, "engine.js") },
    // The engine's loader also serves Node, by branches that a browser never takes.
    external: ["module", "fs", "path", "url", "crypto", "node:*"],
    define: { "import.meta.url": "self.location.href" },
  });
  return outputFiles[0].text;
}

function exampleFiles() {
  const folder = path.join(root, "networks");
  const names = fs.readdirSync(folder, { recursive: true }).map((name) => `${name}`.replaceAll(path.sep, "/"));
  const wanted = names.filter((name) => /\.(inp|net|toml|csv)$/.test(name) && !name.startsWith("expected/")).sort();
  return Object.fromEntries(wanted.map((name) => [name, fs.readFileSync(path.join(folder, name), "base64")]));
}

/**
 * Our licence, that of each package with code in the bundle, and those that came with the engine.
 * @param {import("esbuild").Metafile} metafile
 * @param {string} engineFolder
 */
function licences(metafile, engineFolder) {
  const packages = Object.keys(metafile.inputs).flatMap(
    (input) => input.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].sort().map((name) => {
    const folder = path.join(here, name);
    const about = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const licence = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${about.name} has no licence file`);
    return `${about.name} ${about.version}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  });
  notices.push(fs.readFileSync(path.join(engineFolder, "notices.txt"), "utf8"));
  return [`Caudal\n\n${fs.readFileSync(path.join(root, "LICENSE"), "utf8")}`, ...notices].join(
    `\n${"-".repeat(72)}\n\n`,
  );
}

/** @param {string} engineFolder */
async function page(engineFolder) {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ["page/main.tsx"],
    outdir: "out",
    metafile: true,
    legalComments: "none",
    plugins: [supply({ worker: await workerScript(engineFolder), examples: exampleFiles() })],
  });
  /** @param {string} ending */
  const output = (ending) => outputFiles.flatMap((file) => (file.path.endsWith(ending) ? file.text : [])).join("");
  // esbuild escapes "</script". This is the other thing that would keep the element from ending.
  if (output(".js").includes("<!--")) throw new Error("the script holds the start of an HTML comment");
  const engine = gzipSync(fs.readFileSync(path.join(engineFolder, "engine.wasm")), { level: 9 });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Caudal</title>
<link rel="icon" href="data:,">
<style>${output(".css")}</style>
</head>
<body>
<noscript>Caudal needs JavaScript. Caudal necesita JavaScript.</noscript>
<pre id="licences" hidden>${licences(metafile, engineFolder).replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>
<script id="engine" type="application/octet-stream">${engine.toString("base64")}</script>
<script>${output(".js")}</script>
</body>
</html>
`;
}

const [engineFolder, out] = process.argv.slice(2);
if (!out) throw new Error("usage: node tools/web/bundle.mjs ENGINE_FOLDER OUT.html");
fs.writeFileSync(out, await page(engineFolder));
const { size } = fs.statSync(out);
process.stdout.write(`${out}: ${(size / 1e6).toFixed(2)} MB\n`);
if (size >= mostBytes) throw new Error(`the page must be under ${mostBytes / 1e6} MB`);
