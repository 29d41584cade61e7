import type { Range } from "../../src/protocol";

export function onLine(line: number): Range {
  return { start: { line, character: 0 }, end: { line, character: 10 } };
}
