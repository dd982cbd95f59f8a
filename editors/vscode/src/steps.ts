// The failing and admitted steps of a document, as its diagnostics tell them.
import * as vscode from "vscode";
import { activeSourceEditor, fileName, isSource, LANGUAGE } from "./editors";

const ADMITTING_CODES: unknown[] = ["sorry", "axiom", "blocked"];
const NOTE_MILLISECONDS = 4000;

interface StepItem extends vscode.QuickPickItem {
  uri: vscode.Uri;
  start: vscode.Position;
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

/** A list would draw `$(x)`, which is also how a program embeds a term, as an icon. */
function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

function itemsOf(document: vscode.TextDocument): StepItem[] {
  return diagnosticsOf(document)
    .filter((diagnostic) => isFailure(diagnostic) || ADMITTING_CODES.includes(diagnostic.code))
    .map((diagnostic) => {
      const start = document.validatePosition(diagnostic.range.start);
      return {
        uri: document.uri,
        start,
        iconPath: new vscode.ThemeIcon(isFailure(diagnostic) ? "error" : "warning"),
        label: withoutIcons(document.lineAt(start).text.trim()),
        description: withoutIcons(`${fileName(document.uri)}:${start.line + 1}`),
        detail: withoutIcons(diagnostic.message.replace(/\n.*/s, "")),
      };
    });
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
  if (!chosen) return;
  const selection = new vscode.Range(chosen.start, chosen.start);
  await vscode.window.showTextDocument(chosen.uri, { selection, viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One });
}
