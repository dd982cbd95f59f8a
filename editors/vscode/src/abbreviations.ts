// Follows the abbreviations that are being typed in one text. It knows nothing of the editor.

/** In UTF-16 units, like all offsets here. */
export interface Edit {
  offset: number;
  removed: number;
  inserted: string;
}

interface Abbreviation {
  /** Of the backslash. */
  offset: number;
  name: string;
  isFinished: boolean;
}

function endOf({ offset, name }: Abbreviation): number {
  return offset + 1 + name.length;
}

export class Abbreviations {
  private typed: Abbreviation[] = [];

  constructor(private readonly symbols: ReadonlyMap<string, string>) {}

  /** `previous` is the character before the edit: the backslash of a conjunction starts nothing. */
  edit(edit: Edit, previous: string): void {
    this.typed = this.typed.flatMap((abbreviation) => this.afterEdit(abbreviation, edit) ?? []);
    if (edit.inserted === "\\" && previous !== "/") this.typed.push({ offset: edit.offset, name: "", isFinished: false });
  }

  moveCursors(cursors: number[]): void {
    this.typed = this.typed.flatMap((abbreviation) =>
      cursors.includes(endOf(abbreviation)) ? abbreviation : (this.finished(abbreviation) ?? []),
    );
  }

  /** They cover the abbreviations alone, never what ended them. Each is offered until `edit` is told of it. */
  replacements(): Edit[] {
    return this.typed.flatMap(({ offset, name, isFinished }) => {
      const inserted = this.symbols.get(name);
      return isFinished && inserted ? [{ offset, removed: 1 + name.length, inserted }] : [];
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
    return isBackspace ? { ...abbreviation, name: abbreviation.name.slice(0, -removed), isFinished: false } : undefined;
  }

  private extended(abbreviation: Abbreviation, inserted: string): Abbreviation | undefined {
    const name = abbreviation.name + inserted;
    const candidates = [...this.symbols.keys()].filter((candidate) => candidate.startsWith(name));
    if (candidates.length === 0) return this.finished(abbreviation);
    return { ...abbreviation, name, isFinished: candidates.every((candidate) => candidate === name) };
  }

  private finished(abbreviation: Abbreviation): Abbreviation | undefined {
    return this.symbols.has(abbreviation.name) ? { ...abbreviation, isFinished: true } : undefined;
  }
}
