// The failing and admitted steps of a document, as its diagnostics tell them.
import * as vscode from "vscode";
import { activeSourceEditor, fileName, isSource, LANGUAGE, withoutIcons } from "./editors";
import type { OpenStep } from "./page";

const ADMITTING_CODES: unknown[] = ["sorry", "axiom", "blocked"];
const NOTE_MILLISECONDS = 4000;

interface StepItem extends vscode.QuickPickItem {
  uri: vscode.Uri;
  step: OpenStep;
}

/** In the order of the text. */
export function diagnosticsOf(document: vscode.TextDocument): vscode.Diagnostic[] {
  return vscode.languages
    .getDiagnostics(document.uri)
    .filter((diagnostic) => diagnostic.source === LANGUAGE)
    .sort((left, right) => left.range.start.compareTo(right.range.start));
}

function isFailure(diagnostic: vscode.Diagnostic): boolean {
  return diagnostic.severity === vscode.DiagnosticSeverity.Error;
}

/** Wraps round the document. */
export function jumpToFailure(direction: "next" | "previous"): void {
  const editor = activeSourceEditor();
  if (!editor) return;
  const cursor = editor.selection.active;
  const starts = diagnosticsOf(editor.document)
    .filter(isFailure)
    .map((diagnostic) => editor.document.validatePosition(diagnostic.range.start));
  const target =
    direction === "next"
      ? (starts.find((start) => start.isAfter(cursor)) ?? starts.at(0))
      : (starts.findLast((start) => start.isBefore(cursor)) ?? starts.at(-1));
  if (!target) {
    vscode.window.setStatusBarMessage("No failing step", NOTE_MILLISECONDS);
    return;
  }
  editor.selection = new vscode.Selection(target, target);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

export function openStepsOf(document: vscode.TextDocument): OpenStep[] {
  return diagnosticsOf(document)
    .filter((diagnostic) => isFailure(diagnostic) || ADMITTING_CODES.includes(diagnostic.code))
    .map((diagnostic) => {
      const { line, character } = document.validatePosition(diagnostic.range.start);
      return {
        severity: isFailure(diagnostic) ? "error" : "warning",
        line,
        character,
        text: document.lineAt(line).text.trim(),
        reason: diagnostic.message.replace(/\n.*/s, ""),
      };
    });
}

function itemsOf(document: vscode.TextDocument): StepItem[] {
  return openStepsOf(document).map((step) => ({
    uri: document.uri,
    step,
    iconPath: new vscode.ThemeIcon(step.severity),
    label: withoutIcons(step.text),
    description: withoutIcons(`${fileName(document.uri)}:${step.line + 1}`),
    detail: withoutIcons(step.reason),
  }));
}

export async function goToStep(uri: vscode.Uri, { line, character }: OpenStep, column?: vscode.ViewColumn): Promise<void> {
  const selection = new vscode.Range(line, character, line, character);
  await vscode.window.showTextDocument(uri, { selection, viewColumn: column ?? vscode.ViewColumn.One });
}

/** Those of every open file, the active one first. */
export async function listSteps(): Promise<void> {
  const editor = activeSourceEditor();
  const documents = new Set([...(editor ? [editor.document] : []), ...vscode.workspace.textDocuments.filter(isSource)]);
  const items = [...documents].flatMap(itemsOf);
  const chosen = await vscode.window.showQuickPick(items, {
    placeHolder: items.length > 0 ? "Go to a failing or admitted step" : "No failing or admitted step",
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (chosen) await goToStep(chosen.uri, chosen.step, editor?.viewColumn);
}
