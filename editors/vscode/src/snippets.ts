// Offers each snippet where it fits. The editor's own list would offer them everywhere, and Tab would take a wrong one.
import * as vscode from "vscode";
import snippets from "../../neovim/snippets.json";
import { linesOf, SELECTOR, textBefore } from "./editors";
import { endsInComment, snippetPlaces } from "./outline";

function provideCompletionItems(document: vscode.TextDocument, cursor: vscode.Position): vscode.CompletionItem[] {
  const start = document.getWordRangeAtPosition(cursor)?.start ?? cursor;
  const before = document.lineAt(start).text.slice(0, start.character);
  const places = snippetPlaces(linesOf(document), start.line, before);
  const toMargin = before.trim() ? [] : [vscode.TextEdit.delete(new vscode.Range(start.with({ character: 0 }), start))];
  if (endsInComment(textBefore(document, start))) return [];
  return Object.values(snippets)
    .filter(({ place }) => places.includes(place))
    .map(({ prefix, place, description, body }) => {
      const item = new vscode.CompletionItem({ label: prefix, description }, vscode.CompletionItemKind.Snippet);
      item.insertText = new vscode.SnippetString(body.join("\n"));
      if (place === "declaration") item.additionalTextEdits = toMargin;
      return item;
    });
}

export function offerSnippets(): vscode.Disposable {
  return vscode.languages.registerCompletionItemProvider(SELECTOR, { provideCompletionItems });
}
