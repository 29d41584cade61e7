// The choice of closure is the base's `closure` line, so that it goes with every link and download.

import type { ChangeSpec, Text } from "@codemirror/state";
import type { Span } from "./positions";

// Whatever else starts with the word is a statement about an atom of that name.
const closureLine = /^(\s*closure\s+)([a-z][\w-]*)\s*[.,;]?\s*(?:$|#|%|\/\/)/i;

export function findClosure(doc: Text): (Span & { name: string }) | undefined {
  let start = 0;
  for (const line of doc.iterLines()) {
    const [, lead, name] = closureLine.exec(line) ?? [];
    if (lead && name) {
      return { from: start + lead.length, to: start + lead.length + name.length, name: name.toLowerCase() };
    }
    start += line.length + 1;
  }
  return undefined;
}

export function setClosure(doc: Text, name: string): ChangeSpec {
  const found = findClosure(doc);
  return found ? { from: found.from, to: found.to, insert: name } : { from: 0, insert: `closure ${name}\n\n` };
}
