// What passes between the extension and the goal view.
import type { Goal } from "./protocol";

export interface Message {
  severity: "error" | "warning" | "information";
  text: string;
}

export interface Page {
  /** The file and the line. */
  place: string;
  /** Absent outside a proof. */
  goals?: Goal[];
  messages: Message[];
  /** Why the goals are not those of the text as it stands. */
  staleness?: "checking…" | "before this edit";
  /** Why there is no server, with the fix. */
  problem?: string;
}

export type ViewRequest = "ready" | "leave" | "restart";
