// The parts of the extension that need no editor. Each exported function is a test.
import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import * as path from "node:path";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import table from "../../../editors/neovim/abbreviations.json";
import grammarRules from "../../../editors/vscode/language/grammar.json";
import { Abbreviations, type Edit } from "../../../editors/vscode/src/abbreviations";
import { examine, findBinary, versionWarning } from "../../../editors/vscode/src/binary";
import { snippetPlaces } from "../../../editors/vscode/src/outline";
import { applyChanges, type Theorem } from "../../../editors/vscode/src/protocol";
import { variable } from "./workbench";

/** The text after these keys, if replacements get through only after every `lag` of them. */
function typed(keys: string, lag = 1): string {
  const abbreviations = new Abbreviations(new Map(Object.entries(table)));
  let text = "";
  const apply = (edit: Edit) => {
    abbreviations.edit(edit, text.charAt(edit.offset - 1));
    text = text.slice(0, edit.offset) + edit.inserted + text.slice(edit.offset + edit.removed);
  };
  keys.split("").forEach((key, index) => {
    const removed = key === "⌫" ? 1 : 0;
    if (key === "⇱") abbreviations.moveCursors([0]);
    else apply({ offset: text.length - removed, removed, inserted: removed ? "" : key });
    if ((keys.length - 1 - index) % lag === 0) abbreviations.replacements().reverse().forEach(apply);
  });
  return text;
}

export function abbreviationsKeepWhatFollowsThem(): void {
  for (const lag of [1, 2, 5, 100]) {
    for (const [name, symbol] of Object.entries(table)) assert.equal(typed(`\\${name} x`, lag), `${symbol} x`);
    assert.equal(typed("\\mu\\_1\\le\\nu)\n", lag), "μ₁≤ν)\n");
    assert.equal(typed("\\forall", lag), "∀");
    assert.equal(typed("\\le", lag), "\\le");
    assert.equal(typed("\\le⇱", lag), "≤");
    assert.equal(typed("\\neg p \\leq \\neq \\r \\l \\alp \\eps\\1 \\lex ", lag), "¬ p ≤ ≠ → ← α ε₁ ≤x ");
    assert.equal(typed("\\fora⌫⌫⌫un ", lag), "λ ");
  }
}

export function connectivesAreNotAbbreviations(): void {
  for (const text of ["p \\/ q", "p \\/not q", "p /\\not q", "p/\\_1 ", "\\queue", "\\bot ", "\\ "]) {
    assert.equal(typed(text), text);
  }
}

export function noSnippetIsOfferedForAStepOrANewName(): void {
  const placesAfter = (text: string) => {
    const lines = text.split("\n");
    return snippetPlaces((line) => lines[line] ?? "", lines.length - 1, lines.at(-1) ?? "");
  };
  const names = ["theorem ", "def f (x : list (int * int)) (y ", "program p x ", "lemma l : forall a ", "lemma l : ∀", "def f = let "];
  const steps = ["", "- ", "have ", "have h : p by ", "intro (a, ", "wp as ", "set ", "choose f "].map((step) => `proof\n  ${step}`);
  for (const text of [...names, ...steps]) assert.deepEqual(placesAfter(text), [], text);
  for (const text of ["theorem t : ", "theorem t (h : ", "def f x = ", "lemma l : forall a. ", "proof\n  have h : "]) {
    assert.deepEqual(placesAfter(text), ["term"], text);
  }
  assert.deepEqual(placesAfter("proof\n  auto\nqed\n"), ["declaration"]);
}

/** Each token that has a colour, as `text:kind`. */
async function highlighted(text: string): Promise<string> {
  await loadWASM(await readFile(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (line) => new OnigString(line),
    }),
    loadGrammar: () => Promise.resolve(parseRawGrammar(JSON.stringify(grammarRules), "grammar.json")),
  });
  const grammar = (await registry.loadGrammar(grammarRules.scopeName)) ?? assert.fail();
  let state = INITIAL;
  const tokens = text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const kind = /^(?!source|meta).*?(\w+)\.amaryllis/.exec(scopes.at(-1) ?? "")?.[1];
      return kind ? `${line.slice(startIndex, endIndex)}:${kind}` : [];
    });
  });
  return tokens.join(" ");
}

export async function theGrammarKnowsNamesStepsAndComments(): Promise<void> {
  const expectations = {
    "def in' μ₁ let₂ x1 λx 'a 0.25": "def:type in':function λ:control 'a:parameter 0.25:numeric",
    "/*/*a*/b*/ if": "/*:block /*:block a:block */:block b:block */:block if:control",
    "P -* Q |-> R ∗ S": "-*:connective |->:connective ∗:connective",
    "proof auto qed auto": "proof:type auto:step qed:type",
    "proof\n  wp as\n    frame\n  frame\nqed": "proof:type wp:step as:step frame:step qed:type",
    "proof\n  - intro\n      x\n    sorry\nqed": "proof:type - :bullet intro:step sorry:sorry qed:type",
    "proof\n  have not_sorry by sorry": "proof:type have:step by:step sorry:sorry",
    "@opaque def set\nproof\n  set choose := set\n  choose set using h":
      "@opaque:attribute def:type set:function proof:type set:step :=:operator choose:step using:step",
    "proof\n  intro\ntheorem t\n  x": "proof:type intro:step theorem:type t:function",
  };
  for (const [text, expected] of Object.entries(expectations)) assert.equal(await highlighted(text), expected);
}

export async function aBadServerIsNamedWithTheCauseAndTheFix(): Promise<void> {
  const folder = await mkdtemp(path.join(tmpdir(), "amaryllis-"));
  const says = async (reason: string) => {
    const binary = findBinary("./server", "", folder);
    assert.deepEqual(await examine(binary), { problem: `The Amaryllis server ${folder}/server ${reason}. ${binary.fix}` });
    await rm(binary.path, { force: true });
  };
  const script = (text: string, mode = 0o755) => writeFile(path.join(folder, "server"), `#!/bin/sh\n${text}\n`, { mode });
  try {
    await says("is missing");
    await script("", 0o644);
    await says("is not an executable file");
    await script("echo tulip 1.0");
    await says("is some other program");
    await script("echo libuv is gone >&2; exit 127");
    await says("does not run (libuv is gone)");
  } finally {
    await rm(folder, { recursive: true });
  }
  assert.ok("version" in (await examine(findBinary(variable("AMARYLLIS"), ""))));
}

export function theSettingIsAPathOrAName(): void {
  const paths = ["", "amaryllis", "~/bin/a", "build/a", "/a"].map((setting) => findBinary(setting, "/e", "/w").path);
  assert.deepEqual(paths, ["/e/server/bin/amaryllis", "amaryllis", `${homedir()}/bin/a`, "/w/build/a", "/a"]);
}

export function onlyTheFirstTwoNumbersOfAVersionMatter(): void {
  const binary = findBinary("/a", "");
  assert.equal(versionWarning(binary, "0.1.7", "0.1.0"), undefined);
  assert.match(versionWarning(binary, "0.10.0", "0.1.0") ?? "", /\/a is version 0\.10\.0.* version 0\.1\.0\. Update/);
}

export function changesToALongListOfTheoremsAreApplied(): void {
  const at = (name: string, line: number): Theorem => ({
    name,
    status: "proved",
    range: { start: { line, character: 8 }, end: { line, character: 9 } },
  });
  const theorems = applyChanges([at("a", 0), at("b", 4), at("c", 8)], {
    textDocument: { uri: "file:///a.amy", version: 2 },
    start: 1,
    removed: 1,
    theorems: [at("x", 4), at("y", 8)],
    lineShift: 4,
    statuses: [{ index: 3, status: "admitted" }],
  });
  assert.deepEqual(theorems, [at("a", 0), at("x", 4), at("y", 8), { ...at("c", 12), status: "admitted" }]);
}
