// Every node of the view is made here, and a string only ever becomes a text node.

export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.className = className;
  for (const child of children) if (child) node.append(child);
  return node;
}

/** A part that scrolls by itself, so the keyboard has to reach it. Its class identifies it between pages. */
export function pane(className: string, label: string, ...children: Child[]): HTMLElement {
  const node = element("section", `pane ${className}`, ...children);
  node.tabIndex = 0;
  node.ariaLabel = label;
  return node;
}

const KEYWORDS = new Set(
  `box cond div else emp end exists false flip forall frameable fun if in let match mod not rec ref sample sure then
   true with wp xor`.split(/\s+/),
);
const TOKEN = /([\p{L}_][\p{L}\p{N}_']*|\d+(?:\.\d+)?|[-+*/\\^<>=!~|&∀-⋿←-⇿□¬]+)/u;
const CONNECTIVE = /^(?:\*\*|-\*|~>?|\|->?|\|->\*|↦∗|-\|\|-|\|==>|[∗∼⇝↦⊢])$/;

/** The names of a goal's random variables. */
export type Random = ReadonlySet<string>;

function classOf(token: string, random?: Random): string | undefined {
  if (random?.has(token)) return "random";
  if (KEYWORDS.has(token) || CONNECTIVE.test(token)) return "keyword";
  return /^\d/.test(token) ? "number" : undefined;
}

export function term(text: string, random?: Random): HTMLElement {
  const node = element("code", "term");
  for (const token of text.split(TOKEN)) {
    const className = classOf(token, random);
    node.append(className ? element("span", className, token) : token);
  }
  node.normalize();
  return node;
}

/** A line that is too wide for the view goes on under its own indentation, so the server's layout stays readable. */
export function termLines(text: string, random: Random): HTMLElement {
  const lines = text.split(/(?<=\n)/).map((line) => {
    const node = term(line, random);
    node.style.setProperty("--indentation", `${line.search(/[^ ]|$/)}ch`);
    return node;
  });
  return element("div", "lines", ...lines);
}

/** What stands between backticks is code. */
export function prose(text: string): HTMLElement {
  const pieces = text.split(/`([^`\n]+)`/);
  return element("div", "prose", ...pieces.map((piece, index) => (index % 2 ? element("code", "", piece) : piece)));
}
