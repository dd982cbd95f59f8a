// Joins the parts together.
import * as vscode from "vscode";
import abbreviations from "../../neovim/abbreviations.json";
import { activeSourceEditor, settings } from "./editors";
import { GoalTracker } from "./goals";
import { Marks } from "./marks";
import { Panel } from "./panel";
import { searchLemmas } from "./search";
import { Server } from "./server";
import { jumpToFailure, listSteps } from "./steps";
import { UnicodeInput } from "./unicode";

let running: Server | undefined;

/** Only once, so that a view that the user has closed stays closed. */
function openWithFirstSource(panel: Panel): vscode.Disposable {
  const open = () => {
    if (!activeSourceEditor()) return;
    listener.dispose();
    if (settings().get("goals.openAutomatically") && !panel.hasTab) panel.open({ preserveFocus: true });
  };
  const listener = vscode.window.onDidChangeActiveTextEditor(open);
  open();
  return listener;
}

function registerCommands(server: Server, panel: Panel): vscode.Disposable[] {
  return Object.entries({
    toggleGoals: () => panel.toggle(),
    focusGoals: () => panel.open({ preserveFocus: false }),
    nextFailure: () => jumpToFailure("next"),
    previousFailure: () => jumpToFailure("previous"),
    listSteps,
    search: () => searchLemmas(server),
    restart: () => server.restart(),
  }).map(([name, run]) => vscode.commands.registerCommand(`amaryllis.${name}`, run));
}

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.extensionPath);
  const panel = new Panel(context.extensionUri);
  context.subscriptions.push(
    panel,
    new GoalTracker(server, panel),
    new Marks(server, vscode.Uri.joinPath(context.extensionUri, "media")),
    new UnicodeInput(new Map(Object.entries(abbreviations))),
    ...registerCommands(server, panel),
    openWithFirstSource(panel),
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
