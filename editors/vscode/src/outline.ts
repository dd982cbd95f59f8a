// What the first words of the lines tell about a place in a text. It needs neither the editor nor the server.

/** The text of a line, from 0. */
export type Lines = (line: number) => string;

const DECLARATION = /^\s*(?:@\w+\s+)*(?:(?:theorem|lemma|axiom|def|program|type|and)\s+([\p{L}_][\p{L}\p{N}_']*)?|import\b|#\w)/u;
/** A word that binds, then names and whole binders, and perhaps the start of one more. */
const BEFORE_A_NEW_NAME =
  /(?:\b(?:theorem|lemma|axiom|def|program|type|and|let|rec|fun|forall|exists|cond)\s|[λ∀∃])(?:[^().:=~∼←<]|\((?:[^()]|\([^()]*\))*\))*(?:\([^():]*)?$/;

/** The name of the declaration that holds a line. */
export function declarationAt(lines: Lines, line: number): string | undefined {
  for (let above = line; above >= 0; above--) {
    const start = DECLARATION.exec(lines(above));
    if (start) return start[1];
  }
  return undefined;
}

function isInProof(lines: Lines, line: number, before: string): boolean {
  for (let above = line; above >= 0; above--) {
    const code = (above === line ? before : lines(above)).replace(/\/\/.*/, "");
    if (/\bqed\b/.test(code)) return false;
    if (/\bproof\b/.test(code)) return true;
    if (DECLARATION.test(code)) return false;
  }
  return false;
}

/** Whether the end of the text is in a comment. */
export function endsInComment(text: string): boolean {
  let depth = 0;
  const delimiter = /\/\*|\*\/|\/\//g;
  for (let found; (found = delimiter.exec(text)); ) {
    if (found[0] === "/*") depth++;
    else if (found[0] === "*/") depth = Math.max(0, depth - 1);
    else if (depth === 0 && (delimiter.lastIndex = text.indexOf("\n", found.index)) < 0) return true;
  }
  return depth > 0;
}

/** The places of the snippets that fit after `before`, which starts the line. A step or a new name has none. */
export function snippetPlaces(lines: Lines, line: number, before: string): string[] {
  if (BEFORE_A_NEW_NAME.test(before) || /[\\#@]$/.test(before)) return [];
  if (before !== "" && isInProof(lines, line, before)) {
    return /^[\s-]*$|\b(?:by|proof)\s+$|\b(?:as|intro|have|set|choose)\s(?:(?!using )[^:{])*$/.test(before) ? [] : ["term"];
  }
  if (before === "") return ["declaration"];
  return /^\s*(?:@\w+\s+)*$/.test(before) ? ["declaration", "term"] : ["term"];
}

/** How much indentation a line has to lose, if it starts with a word that belongs at the margin. */
export function excessIndentation(text: string): number {
  return /^\s+(?=(?:proof|qed)(?![\w'])|(?:import|theorem|lemma|axiom|def|program|type|and) |[#@][a-z])/.exec(text)?.[0].length ?? 0;
}
