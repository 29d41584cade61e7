import type { Block, Explanation, Location, Rule, Verdict } from "../protocol";
import { button, element, formula, prose } from "./dom";
import { place, rankSymbol } from "./wording";

interface Links {
  file: string;
  reveal: (location: Location) => void;
}

const verdictsByMark: Partial<Record<string, Verdict>> = { "✓": "entailed", "✗": "not-entailed" };

/** The whole reasoning behind an answer. */
export function explanationElements(explanation: Explanation, links: Links): HTMLElement[] {
  const isRule = explanation.question.includes("|~");
  const title = element(
    "h2",
    "",
    element("span", `verdict ${explanation.verdict}`, explanation.label),
    formula(explanation.question),
    element("span", "note", isRule ? `under ${explanation.closure}` : "in classical logic"),
  );
  return [title, ...explanation.blocks.flatMap((block) => blockElements(block, links))];
}

function blockElements({ heading, text, statements, more, rows }: Block, links: Links): HTMLElement[] {
  const parts: HTMLElement[] = [];
  if (heading) {
    parts.push(element("h3", "", ...prose(heading)));
  }
  if (text) {
    parts.push(element("p", "", ...prose(text)));
  }
  if (statements?.length) {
    parts.push(element("ul", "", ...statements.map((rule) => element("li", "", statementLink(rule, links)))));
  }
  if (more) {
    parts.push(element("p", "note", `and ${more.toLocaleString("en")} more`));
  }
  if (rows?.length) {
    parts.push(table(rows));
  }
  return parts;
}

function statementLink(rule: Rule, { file, reveal }: Links): HTMLElement {
  const text = formula(rule.text);
  text.classList.add("grow");
  const note = element("span", "note", `rank ${rankSymbol(rule.rank)} · ${place(rule.location, file)}`);
  const open = () => {
    reveal(rule.location);
  };
  return button("statement", open, text, note);
}

function table(rows: string[][]): HTMLElement {
  const row = (cells: string[], i: number) =>
    element("tr", "", ...cells.map((cell) => element(i ? "td" : "th", verdictsByMark[cell.charAt(0)], ...prose(cell))));
  return element("table", "", ...rows.map(row));
}
