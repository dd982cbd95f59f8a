// Makes a page for the goal view from the server's answer and the document's diagnostics.
import * as vscode from "vscode";
import { fileName } from "./editors";
import type { Link, Message, Page, Standing } from "./page";
import type { Gap, GoalsAnswer } from "./protocol";
import { diagnosticsOf, goalOf, linksOf, openStepsOf, targetOf } from "./steps";

/** The list that the command opens has them all. */
const OPEN_STEP_LIMIT = 100;

const SEVERITIES = ["error", "warning", "information"] as const;
const GAP_PHRASES = { sorry: "has a `sorry`", error: "has an error", axiom: "is an axiom" };

export interface Place {
  document: vscode.TextDocument;
  version: number;
  cursor: vscode.Position;
}

export interface Shown {
  place: Place;
  answer: GoalsAnswer | null;
  /** The answer is about an earlier text, since this one has none. */
  isKept?: boolean;
  failure?: string;
}

export function placeName({ document, cursor }: Place): string {
  return `${fileName(document.uri)}:${cursor.line + 1}`;
}

/** An error ends with the goal that it is about, which need not be shown twice. */
function withoutShownGoal(text: string, diagnostics: vscode.Diagnostic[], answer: GoalsAnswer | null): string {
  const goal = diagnostics.filter(({ message }) => message === text).map(goalOf).at(0);
  return goal && answer?.rendered.includes(goal) ? text.slice(0, -goal.length).trimEnd() : text;
}

function gapLink({ name, kind, location }: Gap): Link {
  return { text: `\`${name}\` ${GAP_PHRASES[kind]}`, target: targetOf(vscode.Uri.parse(location.uri), location.range.start) };
}

/** What holds for the whole theorem, wherever the cursor is in it. */
function theoremMessages({ theorem, admitted }: GoalsAnswer): Message[] {
  if (!theorem) return [];
  const messages = (theorem.warnings ?? []).map((text): Message => ({ severity: "warning", text }));
  if (theorem.counterexample) messages.unshift({ severity: "error", text: theorem.counterexample });
  // On a `sorry`, a link to the theorem's own would lead nowhere new.
  const links = theorem.restsOn?.filter(({ name }) => !admitted || name !== theorem.name).map(gapLink) ?? [];
  return links.length > 0 ? [...messages, { severity: "warning", text: `\`${theorem.name}\` rests on`, links }] : messages;
}

function messagesOf({ place, answer, isKept, failure }: Shown): Message[] {
  const current = isKept ? null : answer;
  const diagnostics = diagnosticsOf(place.document);
  const messages = diagnostics
    .filter(({ range }) => range.start.line <= place.cursor.line && place.cursor.line <= range.end.line)
    .filter(({ code }) => code !== "rests-on" || !current?.theorem?.restsOn)
    .map((each): Message => ({ severity: SEVERITIES.at(each.severity) ?? "information", text: each.message, links: linksOf(each) }));
  const isNew = (text: string) => !messages.some((message) => message.text.includes(text));
  // The step's error may be on another of its lines.
  const error = failure ?? current?.error;
  if (error && isNew(error)) messages.unshift({ severity: "error", text: error });
  if (current?.remark) messages.push({ severity: "information", text: current.remark });
  if (current) messages.push(...theoremMessages(current).filter(({ text, links }) => links ?? isNew(text)));
  return messages.map((message) => ({ ...message, text: withoutShownGoal(message.text, diagnostics, answer) }));
}

function stepOf({ place: { document, cursor }, answer, isKept }: Shown): Page["step"] {
  if (!answer?.step || isKept) return undefined;
  const { start, end } = answer.step;
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  const side = cursor.isAfter(range.start) ? "after" : "before";
  return { side: answer.error || answer.admitted ? "at" : side, text: document.getText(range).replace(/\s+/g, " ") };
}

function standingOf({ answer, isKept }: Shown): Standing | undefined {
  if (!answer?.theorem || isKept) return undefined;
  const { name, status, warnings, reason, counterexample } = answer.theorem;
  // A counterexample is among the messages.
  return { name, status, hasWarning: Boolean(warnings?.length), reason: counterexample ? "" : (reason ?? "") };
}

export function pageOf(shown: Shown): Page {
  const [step, theorem] = [stepOf(shown), standingOf(shown)];
  const hasGoal = Boolean(shown.answer?.goals.length);
  return {
    place: placeName(shown.place),
    messages: messagesOf(shown),
    ...(shown.answer && { goals: shown.answer.goals }),
    ...(shown.answer?.admitted && { areAdmitted: true }),
    ...(theorem && { theorem }),
    ...(step && { step }),
    ...(!hasGoal && { openSteps: openStepsOf(shown.place.document, OPEN_STEP_LIMIT) }),
    ...(shown.isKept && { staleness: "before this edit" }),
  };
}
