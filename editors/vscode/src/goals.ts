// Keeps the goal view in step with the cursor.
import * as vscode from "vscode";
import { activeSourceEditor, fileName, isSource } from "./editors";
import type { Message, Page, ViewRequest } from "./page";
import type { Panel } from "./panel";
import type { GoalsAnswer } from "./protocol";
import type { Server } from "./server";
import { diagnosticsOf, goToStep, openStepsOf } from "./steps";

/** After this long, the view says that it is out of date. */
const SLOW_MILLISECONDS = 250;

/** The list that the command opens has them all. */
const OPEN_STEP_LIMIT = 100;

const SEVERITIES = ["error", "warning", "information"] as const;

const BLANK_PAGE: Page = { place: "", messages: [] };

interface Place {
  document: vscode.TextDocument;
  version: number;
  cursor: vscode.Position;
}

interface Shown {
  place: Place;
  answer: GoalsAnswer | null;
  /** The answer is about an earlier text, since this one has none. */
  isKept?: boolean;
  failure?: string;
}

/** Half a step can end the proof for the parser: `def` on the way to `defer`, or an open comment. */
function isBeingTyped(last: Shown, place: Place): boolean {
  return (
    last.place.document === place.document &&
    last.place.cursor.line === place.cursor.line &&
    (last.place.version !== place.version || last.isKept === true)
  );
}

/** An error ends with the goal that it is about, which need not be shown twice. */
function withoutShownGoal(text: string, answer: GoalsAnswer | null): string {
  const cut = text.lastIndexOf("\n\n");
  const ending = text.slice(cut + 2);
  return cut >= 0 && ending.includes("⊢") && answer?.rendered.includes(ending) ? text.slice(0, cut) : text;
}

function messagesOf({ place, answer, isKept, failure }: Shown): Message[] {
  const messages = diagnosticsOf(place.document)
    .filter(({ range }) => range.start.line <= place.cursor.line && place.cursor.line <= range.end.line)
    .map(({ severity, message }): Message => ({ severity: SEVERITIES.at(severity) ?? "information", text: message }));
  // The step's error may be on another of its lines.
  const error = failure ?? (isKept ? undefined : answer?.error);
  if (error && !messages.some(({ text }) => text === error)) messages.unshift({ severity: "error", text: error });
  return messages.map(({ severity, text }) => ({ severity, text: withoutShownGoal(text, answer) }));
}

function stepOf({ place: { document, cursor }, answer, isKept }: Shown): Page["step"] {
  if (!answer?.step || isKept) return undefined;
  const { start, end } = answer.step;
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  const side = cursor.isAfter(range.start) ? "after" : "before";
  return { side: answer.error ? "at" : side, text: document.getText(range).replace(/\s+/g, " ") };
}

function pageOf(shown: Shown): Page {
  const step = stepOf(shown);
  const hasGoal = Boolean(shown.answer?.goals.length);
  return {
    place: `${fileName(shown.place.document.uri)}:${shown.place.cursor.line + 1}`,
    messages: messagesOf(shown),
    ...(shown.answer && { goals: shown.answer.goals }),
    ...(step && { step }),
    ...(!hasGoal && { openSteps: openStepsOf(shown.place.document).slice(0, OPEN_STEP_LIMIT) }),
    ...(shown.isKept && { staleness: "before this edit" }),
  };
}

export class GoalTracker implements vscode.Disposable {
  /** The last one that had the focus, which it loses when the user turns to the view. */
  private editor = activeSourceEditor();
  private shown: Shown | undefined;
  private drawn = BLANK_PAGE;
  /** Of the request whose answer is awaited. Any other answer is stale. */
  private awaited: vscode.CancellationTokenSource | undefined;
  private slowTimer: NodeJS.Timeout | undefined;
  private dueTimer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly panel: Panel,
  ) {
    this.listeners = vscode.Disposable.from(
      panel.onRequest((request) => this.serve(request)),
      server.onChange(() => this.refresh()),
      server.onProgress(({ textDocument, processing }) => {
        // An import may have changed, with no edit here.
        if (processing.length === 0 && !this.awaited) this.refreshFor(textDocument.uri);
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.refresh()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.refreshFor(textEditor.document.uri.toString())),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.refreshFor(document.uri.toString())),
      vscode.workspace.onDidCloseTextDocument(() => this.refresh()),
      vscode.languages.onDidChangeDiagnostics(() => {
        if (!this.awaited && !this.dueTimer) this.draw();
      }),
    );
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private serve(request: ViewRequest): void {
    if (request === "ready") this.refresh();
    if (request === "restart") void this.server.restart();
    if (!this.editor) return;
    const { document, viewColumn } = this.editor;
    if (request === "leave") void vscode.window.showTextDocument(document, viewColumn);
    if (typeof request === "object") void goToStep(document.uri, request.goTo, viewColumn);
  }

  private refreshFor(uri: string): void {
    if (uri === this.editor?.document.uri.toString()) this.refresh();
  }

  /** Asks once for all the events of one keystroke, and after the edit has gone to the server. */
  private refresh(): void {
    this.editor = activeSourceEditor() ?? this.editor;
    this.awaited?.cancel();
    this.awaited = undefined;
    this.dueTimer ??= setTimeout(() => {
      this.dueTimer = undefined;
      if (this.editor && !isSource(this.editor.document)) this.editor = undefined;
      if (this.editor && this.panel.isVisible && this.server.isRunning) void this.ask(this.editor);
      else this.settle(undefined);
    });
  }

  private async ask(editor: vscode.TextEditor): Promise<void> {
    const { document, selection } = editor;
    const place = { document, version: document.version, cursor: selection.active };
    const request = new vscode.CancellationTokenSource();
    this.awaited = request;
    this.slowTimer ??= setTimeout(() => {
      this.panel.show({ ...this.drawn, messages: [], staleness: "checking…" });
    }, SLOW_MILLISECONDS);
    const shown = await this.server.goals(editor, request.token).then(
      (answer) => this.orLastGoal(place, answer),
      (error: unknown) => ({ place, answer: null, failure: `The server gave no goals. ${String(error)}` }),
    );
    if (this.awaited === request) this.settle(shown);
    request.dispose();
  }

  private orLastGoal(place: Place, answer: GoalsAnswer | null): Shown {
    const last = this.shown;
    return !answer && last?.answer && isBeingTyped(last, place)
      ? { place, answer: last.answer, isKept: true }
      : { place, answer };
  }

  private settle(shown: Shown | undefined): void {
    clearTimeout(this.slowTimer);
    this.slowTimer = undefined;
    this.awaited = undefined;
    this.shown = shown;
    this.draw();
  }

  private page(): Page {
    if (this.server.problem) return { ...BLANK_PAGE, problem: this.server.problem };
    return this.shown ? pageOf(this.shown) : BLANK_PAGE;
  }

  private draw(): void {
    if (!this.panel.isVisible) return;
    this.drawn = this.page();
    this.panel.show(this.drawn);
  }
}
