// The failing and admitted steps of a document, and its warnings, as its diagnostics tell them.
import * as vscode from "vscode";
import { fileName, isSource, LANGUAGE, linesOf, withoutIcons } from "./editors";
import { declarationAt } from "./outline";
import type { Link, OpenStep, Target } from "./page";

const ADMITTING_CODES: unknown[] = ["sorry", "axiom", "blocked"];
/** These point at gaps in other files. */
const IMPORTING_CODES: unknown[] = ["rests-on", "sorry-in-import"];
const ICONS = { error: "error", admitted: "color-mode", warning: "warning" };
const NOTE_MILLISECONDS = 4000;

interface StepItem extends vscode.QuickPickItem {
  step: OpenStep;
}

/** In the order of the text. */
export function diagnosticsOf(document: vscode.TextDocument): vscode.Diagnostic[] {
  return vscode.languages
    .getDiagnostics(document.uri)
    .filter((diagnostic) => diagnostic.source === LANGUAGE)
    .sort((left, right) => left.range.start.compareTo(right.range.start));
}

/** The goal that its message ends with. The language client keeps the server's `data` on each diagnostic. */
export function goalOf({ data }: vscode.Diagnostic & { data?: { goal?: string } }): string | undefined {
  return data?.goal;
}

function isFailure(diagnostic: vscode.Diagnostic): boolean {
  return diagnostic.severity === vscode.DiagnosticSeverity.Error;
}

function isOpen(diagnostic: vscode.Diagnostic): boolean {
  return diagnostic.severity <= vscode.DiagnosticSeverity.Warning || IMPORTING_CODES.includes(diagnostic.code);
}

function kindOf(diagnostic: vscode.Diagnostic): OpenStep["kind"] {
  if (isFailure(diagnostic)) return "error";
  return [...ADMITTING_CODES, ...IMPORTING_CODES].includes(diagnostic.code) ? "admitted" : "warning";
}

/** The errors; with none left, each `sorry`; and then the other gaps and the warnings. */
function mostPressing(diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
  const kinds = [isFailure, ({ code }: vscode.Diagnostic) => code === "sorry", isOpen];
  return kinds.map((isOfKind) => diagnostics.filter(isOfKind)).find((found) => found.length > 0) ?? [];
}

export function targetOf(uri: vscode.Uri, { line, character }: { line: number; character: number }): Target {
  return { uri: uri.toString(), line, character, place: `${fileName(uri)}:${line + 1}` };
}

export function linksOf({ relatedInformation = [] }: vscode.Diagnostic): Link[] {
  return relatedInformation.map(({ location, message }) => ({ text: message, target: targetOf(location.uri, location.range.start) }));
}

export async function goTo({ uri, line, character }: Target, viewColumn = vscode.ViewColumn.One): Promise<void> {
  const selection = new vscode.Range(line, character, line, character);
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection, viewColumn });
}

/** Wraps round the document. */
export async function jumpToFailure(editor: vscode.TextEditor | undefined, direction: "next" | "previous"): Promise<void> {
  if (!editor) return;
  const { document, selection } = editor;
  const starts = mostPressing(diagnosticsOf(document)).map(({ range }) => document.validatePosition(range.start));
  const target =
    direction === "next"
      ? (starts.find((start) => start.isAfter(selection.active)) ?? starts.at(0))
      : (starts.findLast((start) => start.isBefore(selection.active)) ?? starts.at(-1));
  if (!target) {
    vscode.window.setStatusBarMessage("No failing or admitted step", NOTE_MILLISECONDS);
    return;
  }
  editor.selection = new vscode.Selection(target, target);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  if (editor !== vscode.window.activeTextEditor) await vscode.window.showTextDocument(document, editor.viewColumn);
}

/** A gap in another file is listed at its own place. */
function stepsOf(document: vscode.TextDocument, diagnostic: vscode.Diagnostic): OpenStep[] {
  const start = document.validatePosition(diagnostic.range.start);
  const gaps = IMPORTING_CODES.includes(diagnostic.code) ? linksOf(diagnostic) : [];
  const own = { text: document.lineAt(start).text.trim().replace(/^(?:theorem|lemma) \S+ (?:: )?/, ""), target: targetOf(document.uri, start) };
  return (gaps.length > 0 ? gaps.map((gap) => ({ ...gap, text: `rests on ${gap.text}` })) : [own]).map((link) => ({
    ...link,
    kind: kindOf(diagnostic),
    declaration: declarationAt(linesOf(document), start.line) ?? "",
    reason: diagnostic.message.replace(/\n.*/s, ""),
  }));
}

export function openStepsOf(document: vscode.TextDocument, limit = Infinity): OpenStep[] {
  const steps = diagnosticsOf(document).filter(isOpen).slice(0, limit).flatMap((diagnostic) => stepsOf(document, diagnostic));
  // An import need not repeat the gaps that are listed under a theorem.
  const named = new Set(steps.filter(({ declaration }) => declaration).map(({ target }) => JSON.stringify(target)));
  return steps.filter(({ declaration, target }) => declaration || !named.has(JSON.stringify(target)));
}

function itemOf(step: OpenStep): StepItem {
  return {
    step,
    iconPath: new vscode.ThemeIcon(ICONS[step.kind]),
    label: withoutIcons(step.declaration ? `${step.declaration}: ${step.text}` : step.text),
    description: withoutIcons(step.target.place),
    detail: withoutIcons(step.reason),
  };
}

/** Those of every open file, the editor's first. */
export async function listSteps(editor: vscode.TextEditor | undefined): Promise<void> {
  const documents = new Set([...(editor ? [editor.document] : []), ...vscode.workspace.textDocuments.filter(isSource)]);
  const items = [...documents].flatMap((document) => openStepsOf(document)).map(itemOf);
  const chosen = await vscode.window.showQuickPick(items, {
    placeHolder: items.length > 0 ? "Go to a failing or admitted step" : "No failing or admitted step",
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (chosen) await goTo(chosen.step.target, editor?.viewColumn);
}
