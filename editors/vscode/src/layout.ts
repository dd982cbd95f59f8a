// When the goal view opens and closes by itself, so that it is always to the right of the source.
import * as vscode from "vscode";
import { activeSourceEditor, settings } from "./editors";
import { isGoalTab, type Panel } from "./panel";

/** "Close All Editors" closes the tabs one by one. A view that went this shortly before the last went with them. */
const TOGETHER_MILLISECONDS = 1000;

export class Layout implements vscode.Disposable {
  /** Whether the view opens with the next source file. One that the user has closed stays closed. */
  private isDue = settings().get("goals.openAutomatically", true);
  private viewClosedAt = -Infinity;
  private lastTask = Promise.resolve();
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(() => this.inTurn(() => this.openIfDue())),
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      if (closed.some(isGoalTab)) this.viewClosedAt = performance.now();
      if (closed.length > 0) this.inTurn(() => this.leaveIfAlone());
    }),
    vscode.window.tabGroups.onDidChangeTabGroups(({ closed }) => {
      if (closed.length > 0) this.inTurn(() => this.leaveIfAlone());
    }),
  );

  constructor(private readonly panel: Panel) {
    this.openIfDue();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private inTurn(task: () => Promise<void> | void): void {
    this.lastTask = this.lastTask.then(task, task);
  }

  private openIfDue(): void {
    if (!this.isDue || !activeSourceEditor()) return;
    this.isDue = false;
    if (!this.panel.hasTab) this.panel.open({ preserveFocus: true });
  }

  /** The view's group is locked. If it stayed as the only one, the next file would open to its right. */
  private async leaveIfAlone(): Promise<void> {
    const [group, ...others] = vscode.window.tabGroups.all;
    if (!group || others.length > 0 || !group.tabs.every(isGoalTab)) return;
    if (group.tabs.length === 0 && performance.now() - this.viewClosedAt > TOGETHER_MILLISECONDS) return;
    this.isDue = true;
    await vscode.commands.executeCommand("workbench.action.unlockEditorGroup");
    await vscode.window.tabGroups.close(group.tabs.filter(isGoalTab));
  }
}
