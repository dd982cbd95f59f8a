// Joins the parts together.
import * as vscode from "vscode";
import abbreviations from "../../neovim/abbreviations.json";
import { GoalTracker } from "./goals";
import { Layout } from "./layout";
import { keepKeywordsAtTheMargin } from "./margin";
import { Marks } from "./marks";
import { Panel } from "./panel";
import { searchLemmas } from "./search";
import { Server } from "./server";
import { offerSnippets } from "./snippets";
import { jumpToFailure, listSteps } from "./steps";
import { TraceView } from "./trace";
import { UnicodeInput } from "./unicode";

const SYMBOLS = new Map(Object.entries(abbreviations));

let running: Server | undefined;

function registerCommands(server: Server, panel: Panel, goals: GoalTracker, traces: TraceView): vscode.Disposable[] {
  return Object.entries({
    toggleGoals: () => panel.toggle(),
    focusGoals: () => panel.open({ preserveFocus: false }),
    nextFailure: () => jumpToFailure(goals.editor, "next"),
    previousFailure: () => jumpToFailure(goals.editor, "previous"),
    listSteps: () => listSteps(goals.editor),
    search: () => searchLemmas(server, goals.editor, SYMBOLS),
    trace: () => traces.show(goals.editor),
    restart: () => server.restart(),
  }).map(([name, run]) => vscode.commands.registerCommand(`amaryllis.${name}`, run));
}

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.extensionPath);
  const panel = new Panel(context.extensionUri);
  const goals = new GoalTracker(server, panel);
  const traces = new TraceView(server);
  context.subscriptions.push(
    panel,
    goals,
    traces,
    new Marks(server, vscode.Uri.joinPath(context.extensionUri, "media")),
    new UnicodeInput(SYMBOLS),
    offerSnippets(),
    keepKeywordsAtTheMargin(),
    ...registerCommands(server, panel, goals, traces),
    new Layout(panel),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("amaryllis.server")) void server.restart();
    }),
  );
  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
