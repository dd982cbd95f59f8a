// What the server adds to LSP, as docs/protocol.md describes it.
import type { Location, Range, VersionedTextDocumentIdentifier } from "vscode-languageclient";

export interface Hypothesis {
  name: string;
  text: string;
  changed?: boolean;
}

export interface Bar {
  value: string;
  /** Exact, where `weight` is only good for drawing. */
  probability: string;
  weight: number;
}

/** A distribution without variables. `rest` is the probability of the values that have no bar. */
export interface Masses {
  bars: Bar[];
  rest: string;
}

export interface Chart extends Masses {
  label: string;
}

export interface Condition extends Partial<Masses> {
  text: string;
  distribution: string;
}

export interface Goal {
  variables: Hypothesis[];
  pure: Hypothesis[];
  persistent: Hypothesis[];
  spatial: Hypothesis[];
  /** The outermost first. */
  conditioned: Condition[];
  charts?: Chart[];
  conclusion: string;
  conclusionChanged?: boolean;
}

/** What keeps a theorem from being proved. */
export interface Gap {
  name: string;
  kind: "sorry" | "error" | "axiom";
  location: Location;
}

export interface TheoremReport {
  name: string;
  status: Status;
  reason?: string;
  counterexample?: string;
  warnings?: string[];
  restsOn?: Gap[];
}

export interface GoalsAnswer {
  version: number;
  step?: Range;
  error?: string;
  goals: Goal[];
  admitted?: boolean;
  /** On the premises that the step before the goals closed. */
  remark?: string;
  /** An older server leaves it out. */
  theorem?: TheoremReport;
  rendered: string;
}

export interface Lemma {
  name: string;
  /** The whole declaration, from its keyword. */
  statement: string;
  doc?: string;
}

export interface Trace {
  rendered: string;
}

export interface Progress {
  textDocument: VersionedTextDocumentIdentifier;
  processing: Range[];
}

export const VERDICTS = ["proved", "admitted", "failed", "refuted"] as const;
export type Verdict = (typeof VERDICTS)[number];
export type Status = Verdict | "pending";

export interface Theorem {
  name: string;
  status: Status;
  /** Its statement has one. */
  warning?: boolean;
  range: Range;
}

/** The server brings a longer list up to date only when it has finished checking. */
export const LIVE_THEOREM_LIMIT = 500;

/** A long list is sent once, and then only its changes. */
export interface TheoremChanges extends Theorems {
  start: number;
  removed: number;
  lineShift: number;
  statuses: { index: number; status: Status; warning?: boolean }[];
}

export interface Theorems {
  textDocument: VersionedTextDocumentIdentifier;
  theorems: Theorem[];
}

/** The list after an `amaryllis/theoremChanges`. It reuses the entries of `old`. */
export function applyChanges(old: Theorem[], changes: TheoremChanges): Theorem[] {
  const later = old.slice(changes.start + changes.removed);
  for (const { range } of later) {
    range.start.line += changes.lineShift;
    range.end.line += changes.lineShift;
  }
  const theorems = old.slice(0, changes.start).concat(changes.theorems, later);
  for (const { index, status, warning } of changes.statuses) {
    const theorem = theorems[index];
    if (!theorem) continue;
    theorem.status = status;
    if (warning) theorem.warning = true;
    else delete theorem.warning;
  }
  return theorems;
}
