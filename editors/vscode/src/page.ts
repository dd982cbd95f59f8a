// What passes between the extension and the goal view.
import type { Goal, Status } from "./protocol";

/** A place to jump to, perhaps in a closed file. */
export interface Target {
  uri: string;
  /** Both count from 0. */
  line: number;
  character: number;
  /** The file and the line, to be read. */
  place: string;
}

export interface Link {
  text: string;
  target: Target;
}

export interface Message {
  severity: "error" | "warning" | "information";
  text: string;
  links?: Link[];
}

/** A step that fails or admits, or a place with a warning. */
export interface OpenStep extends Link {
  kind: "error" | "admitted" | "warning";
  /** The name of the theorem or the definition that it holds up, or empty. */
  declaration: string;
  reason: string;
}

/** How the theorem at the cursor stands. */
export interface Standing {
  name: string;
  status: Status;
  hasWarning: boolean;
  /** Why it is not proved. */
  reason: string;
}

export interface Page {
  /** The file and the line. */
  place: string;
  /** Absent outside a proof. */
  goals?: Goal[];
  /** The goals are those that a `sorry` admits. */
  areAdmitted?: boolean;
  theorem?: Standing;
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

export type ViewRequest = "ready" | "leave" | "restart" | { goTo: Target };
