// Follows the abbreviations that are being typed in one text. It knows nothing of the editor.

export type Symbols = ReadonlyMap<string, string>;

/** In UTF-16 units, like all offsets here. */
export interface Edit {
  offset: number;
  removed: number;
  inserted: string;
}

interface Abbreviation {
  /** Of the backslash. */
  offset: number;
  /** Once it is finished, this may go on past the name. */
  typed: string;
  isFinished: boolean;
}

function namesStarting(symbols: Symbols, start: string): string[] {
  return [...symbols.keys()].filter((name) => name.startsWith(start));
}

/**
 * What the text after a backslash stands for, and how much of it does. As in Lean, a word may be cut short: `\alp`.
 * One letter at the start of a word is not a name, or `\bot` would become `βot`.
 */
function meaningOf(symbols: Symbols, typed: string): { length: number; symbol: string } | undefined {
  const word = /^[A-Za-z]{2,}/.exec(typed)?.[0];
  const completed = word && namesStarting(symbols, word).sort((a, b) => a.length - b.length || (a < b ? -1 : 1))[0];
  if (completed) return { length: word.length, symbol: symbols.get(completed) ?? "" };
  for (let length = typed.length; length > (word ? 1 : 0); length--) {
    const symbol = symbols.get(typed.slice(0, length));
    if (symbol) return { length, symbol };
  }
  return undefined;
}

/** Replaces all the abbreviations of a finished text. */
export function expanded(symbols: Symbols, text: string): string {
  return text.replace(/(?<!\/)\\([^\\\s]+)/g, (whole, typed: string) => {
    const meaning = meaningOf(symbols, typed);
    return meaning ? meaning.symbol + typed.slice(meaning.length) : whole;
  });
}

function endOf({ offset, typed }: Abbreviation): number {
  return offset + 1 + typed.length;
}

export class Abbreviations {
  private open: Abbreviation[] = [];

  constructor(private readonly symbols: Symbols) {}

  /** Whether one has been begun, and is not yet a symbol. */
  get isBeingTyped(): boolean {
    return this.open.length > 0;
  }

  /** `previous` is the character before the edit: the backslash of a conjunction starts nothing. */
  edit(edit: Edit, previous: string): void {
    this.open = this.open.flatMap((abbreviation) => this.afterEdit(abbreviation, edit) ?? []);
    if (edit.inserted === "\\" && previous !== "/") this.open.push({ offset: edit.offset, typed: "", isFinished: false });
  }

  /** Finishes those that no cursor is at the end of. */
  moveCursors(cursors: number[]): void {
    this.open = this.open.flatMap((abbreviation) =>
      cursors.includes(endOf(abbreviation)) ? abbreviation : (this.finished(abbreviation) ?? []),
    );
  }

  /** They cover the abbreviations alone, never what ended them. Each is offered until `edit` is told of it. */
  replacements(): Edit[] {
    return this.open.flatMap(({ offset, typed, isFinished }) => {
      const meaning = isFinished && meaningOf(this.symbols, typed);
      return meaning ? [{ offset, removed: 1 + meaning.length, inserted: meaning.symbol }] : [];
    });
  }

  private afterEdit(abbreviation: Abbreviation, { offset, removed, inserted }: Edit): Abbreviation | undefined {
    const end = endOf(abbreviation);
    if (offset + removed <= abbreviation.offset) {
      return { ...abbreviation, offset: abbreviation.offset + inserted.length - removed };
    }
    if (offset > end) return abbreviation;
    if (offset === end) return abbreviation.isFinished ? abbreviation : this.extended(abbreviation, inserted);
    const isBackspace = offset > abbreviation.offset && offset + removed === end && inserted === "";
    return isBackspace ? { ...abbreviation, typed: abbreviation.typed.slice(0, -removed), isFinished: false } : undefined;
  }

  private extended(abbreviation: Abbreviation, inserted: string): Abbreviation | undefined {
    const typed = abbreviation.typed + inserted;
    const names = namesStarting(this.symbols, typed);
    if (names.some((name) => name !== typed)) return { ...abbreviation, typed };
    // Only a letter can change what the name means. Anything else may be edited, or be the start of the next one.
    return this.finished(names.length > 0 || /^[A-Za-z]$/.test(inserted) ? { ...abbreviation, typed } : abbreviation);
  }

  private finished(abbreviation: Abbreviation): Abbreviation | undefined {
    return meaningOf(this.symbols, abbreviation.typed) && { ...abbreviation, isFinished: true };
  }
}
