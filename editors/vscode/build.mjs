// node build.mjs extension FOLDER   puts all that the package holds, but for the server, in the folder
// node build.mjs tests FOLDER       puts the programs of tests/editors/vscode there
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import process from "node:process";
import { build } from "esbuild";

const here = import.meta.dirname;
const [what, folder] = [process.argv[2], path.resolve(process.argv[3])];
const options = { absWorkingDir: here, tsconfig: "tsconfig.json", bundle: true, logLevel: "warning", target: "es2023" };

/** The licence of each package that has code in the bundle. */
function notices(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [...packages].sort().map((name) => {
    const licence = readdirSync(path.join(here, name)).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file`);
    return `==== ${name.replace(/.*node_modules\//, "")}\n\n${readFileSync(path.join(here, name, licence), "utf8")}\n`;
  });
}

/** These serve "Insert Snippet". The extension offers them as completions itself, where they fit. */
function snippetsWithoutPrefixes() {
  const snippets = JSON.parse(readFileSync(path.join(here, "../neovim/snippets.json"), "utf8"));
  return JSON.stringify(snippets, (key, value) => (key === "prefix" ? undefined : value));
}

async function buildExtension() {
  const outdir = path.join(folder, "dist");
  const node = { platform: "node", external: ["vscode"], metafile: true, minifyWhitespace: true };
  const { metafile } = await build({ ...options, ...node, entryPoints: ["src/extension.ts"], outdir });
  await build({ ...options, entryPoints: ["src/view/main.ts", "src/view/view.css"], entryNames: "view", outdir });
  writeFileSync(path.join(outdir, "NOTICES.txt"), notices(Object.keys(metafile.inputs)).join(""));
  writeFileSync(path.join(outdir, "snippets.json"), snippetsWithoutPrefixes());
  cpSync(path.join(here, "../../LICENSE"), path.join(folder, "LICENSE"));
  for (const name of ["package.json", "README.md", "language", "media"]) {
    cpSync(path.join(here, name), path.join(folder, name), { recursive: true });
  }
  writeFileSync(path.join(folder, ".vscodeignore"), "");
}

async function buildTests() {
  const entryPoints = ["../../tests/editors/vscode/run.ts"];
  await build({ ...options, platform: "node", packages: "external", sourcemap: "inline", entryPoints, outdir: folder });
}

await (what === "tests" ? buildTests() : buildExtension());
