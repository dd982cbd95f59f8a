// Progress and the verdict on each theorem, in the gutter and the status bar.
import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { activeSourceEditor } from "./editors";
import { applyChanges, LIVE_THEOREM_LIMIT, type Progress, type Theorem, type Verdict, VERDICTS } from "./protocol";
import type { Server } from "./server";

/** Most checks end sooner, and showing those would only flicker. */
const PROGRESS_DELAY_MILLISECONDS = 150;

/** Each is the name of an icon. */
const MARKS = VERDICTS.flatMap((verdict) => [verdict, `${verdict}_warned`]);

const ICONS: Record<Verdict, string> = { proved: "check", admitted: "color-mode", failed: "close", refuted: "circle-slash" };

interface Report {
  theorems: Theorem[];
  /** Of the text that the last news of the theorems was about. */
  version?: number;
  /** Absent until the server has reported progress. */
  progress?: Progress;
  timer?: NodeJS.Timeout | undefined;
}

/** Whether the theorems may be where they were in an older text. */
function lagsBehind({ theorems, version, progress }: Report): boolean {
  return theorems.length > LIVE_THEOREM_LIMIT && progress?.processing.length !== 0 && version !== progress?.textDocument.version;
}

function markOf({ status, warning }: Theorem): string {
  return warning ? `${status}_warned` : status;
}

/** A proved theorem with a warning is counted apart, so that it gets no tick. */
function countsOf(theorems: Theorem[]): string[] {
  const count = (isCounted: (theorem: Theorem) => unknown, icon: string, words: string) => {
    const number = theorems.filter(isCounted).length;
    return number > 0 ? [`$(${icon}) ${number} ${words}`] : [];
  };
  return VERDICTS.flatMap((verdict) => [
    ...count((theorem) => markOf(theorem) === verdict, ICONS[verdict], verdict),
    ...count((theorem) => markOf(theorem) === `${verdict}_warned`, "warning", `${verdict} with a warning`),
  ]);
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function makeDecoration(media: vscode.Uri, name: string, options?: vscode.DecorationRenderOptions) {
  return vscode.window.createTextEditorDecorationType({
    gutterIconPath: vscode.Uri.joinPath(media, `${name}.svg`),
    gutterIconSize: "contain",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    ...options,
  });
}

export class Marks implements vscode.Disposable {
  private readonly reports = new Map<string, Report>();
  private readonly verdicts: (readonly [string, vscode.TextEditorDecorationType])[];
  private readonly checking: vscode.TextEditorDecorationType;
  private readonly summary = vscode.window.createStatusBarItem("summary", vscode.StatusBarAlignment.Left);
  private readonly resources: vscode.Disposable;

  constructor(
    private readonly server: Server,
    media: vscode.Uri,
  ) {
    this.verdicts = MARKS.map((mark) => [mark, makeDecoration(media, mark)]);
    this.checking = makeDecoration(media, "checking", {
      overviewRulerColor: new vscode.ThemeColor("progressBar.background"),
      overviewRulerLane: vscode.OverviewRulerLane.Left,
    });
    this.summary.name = "Amaryllis";
    this.resources = vscode.Disposable.from(
      this.summary,
      this.checking,
      ...this.verdicts.map(([, decoration]) => decoration),
      server.onTheorems((news) => {
        const report = this.reportOn(news.textDocument.uri);
        report.theorems = "start" in news ? applyChanges(report.theorems, news) : news.theorems;
        report.version = news.textDocument.version;
      }),
      server.onProgress((progress) => this.receive(progress)),
      server.onChange(() => this.forgetIfStopped()),
      vscode.workspace.onDidCloseTextDocument((document) => this.reports.delete(document.uri.toString())),
      vscode.workspace.onDidOpenTextDocument(() => this.draw()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.window.onDidChangeActiveTextEditor(() => this.summarise()),
    );
  }

  dispose(): void {
    this.resources.dispose();
  }

  private reportOn(uri: string): Report {
    const report = this.reports.get(uri) ?? { theorems: [] };
    this.reports.set(uri, report);
    return report;
  }

  private receive(progress: Progress): void {
    const report = this.reportOn(progress.textDocument.uri);
    const drawNow = () => {
      clearTimeout(report.timer);
      report.timer = undefined;
      this.draw();
    };
    report.progress = progress;
    if (progress.processing.length === 0) drawNow();
    else report.timer ??= setTimeout(drawNow, PROGRESS_DELAY_MILLISECONDS);
  }

  /** With no server, nothing vouches for the text. */
  private forgetIfStopped(): void {
    if (!this.server.isRunning) this.reports.clear();
    this.draw();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const report = this.reports.get(editor.document.uri.toString());
      // The marks that are drawn move with the text, and the ranges of an older version do not.
      if (report && report.progress?.textDocument.version !== editor.document.version) continue;
      editor.setDecorations(this.checking, report?.progress?.processing.map(toRange) ?? []);
      const isOld = report !== undefined && lagsBehind(report);
      for (const [mark, decoration] of this.verdicts) {
        const theorems = report?.theorems.filter((theorem) => markOf(theorem) === mark) ?? [];
        if (!isOld) editor.setDecorations(decoration, theorems.map((theorem) => toRange(theorem.range)));
        else if (mark.startsWith("proved")) editor.setDecorations(decoration, []);
      }
    }
    this.summarise();
  }

  private summarise(): void {
    const editor = activeSourceEditor();
    if (!editor) {
      this.summary.hide();
      return;
    }
    const report = this.reports.get(editor.document.uri.toString());
    const parts = report && !lagsBehind(report) ? countsOf(report.theorems) : [];
    if (report?.progress?.processing.length !== 0) parts.push("$(loading~spin) checking");
    const problem = this.server.problem;
    this.summary.text = problem ? "$(debug-disconnect) Amaryllis has no server" : parts.join("  ") || "No theorems";
    this.summary.tooltip = problem ?? "List the failing and admitted steps";
    this.summary.command = problem ? "amaryllis.restart" : "amaryllis.listSteps";
    this.summary.show();
  }
}
