// What passes between the extension and the goal view.
import type { Goal } from "./protocol";

export interface Message {
  severity: "error" | "warning" | "information";
  text: string;
}

/** A step that fails or admits. */
export interface OpenStep {
  severity: "error" | "warning";
  /** Both count from 0. */
  line: number;
  character: number;
  text: string;
  reason: string;
}

export interface Page {
  /** The file and the line. */
  place: string;
  /** Absent outside a proof. */
  goals?: Goal[];
  /** Where the goals stand in the proof. */
  step?: { side: "before" | "after" | "at"; text: string };
  messages: Message[];
  /** Those of the file, while there is no goal to show. */
  openSteps?: OpenStep[];
  /** Why the goals are not those of the text as it stands. */
  staleness?: "checking…" | "before this edit";
  /** Why there is no server, with the fix. */
  problem?: string;
}

export type ViewRequest = "ready" | "leave" | "restart" | { goTo: OpenStep };
