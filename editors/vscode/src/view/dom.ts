/** Makes an element. Strings become text nodes, so a name is never read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", onClick);
  return made;
}

// A statement may have 100,000 conjuncts, and a line shows only its start.
const longestFormula = 1000;

/** A statement, with its operators set off from its atoms. */
export function formula(text: string): HTMLElement {
  const shown = text.length > longestFormula ? `${text.slice(0, longestFormula)}…` : text;
  const pieces = shown.split(/(\|~|<->|->|[!&|])/);
  return element("code", "formula", ...pieces.map((piece, i) => (i % 2 ? element("span", "operator", piece) : piece)));
}

/** The server's words, in which backticks stand around formulas. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((piece, i) => (i % 2 ? formula(piece) : piece));
}
