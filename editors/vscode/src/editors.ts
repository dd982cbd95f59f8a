// Which documents and editors are ours.
import * as vscode from "vscode";
import type { Lines } from "./outline";

export const LANGUAGE = "amaryllis";

/** Not the read-only sides of a comparison, say, whose imports could not be found. */
const SCHEMES = ["file", "untitled"];

export const SELECTOR = SCHEMES.map((scheme) => ({ scheme, language: LANGUAGE }));

export function isSource(document: vscode.TextDocument): boolean {
  return document.languageId === LANGUAGE && SCHEMES.includes(document.uri.scheme) && !document.isClosed;
}

export function activeSourceEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isSource(editor.document) ? editor : undefined;
}

export function linesOf(document: vscode.TextDocument): Lines {
  return (line) => document.lineAt(line).text;
}

export function textBefore(document: vscode.TextDocument, position: vscode.Position): string {
  return document.getText(new vscode.Range(0, 0, position.line, position.character));
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** A list would draw `$(x)`, which is also how a program embeds a term, as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

export function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration(LANGUAGE);
}
