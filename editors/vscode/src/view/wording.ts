import type { Location, Rank } from "../protocol";

export function rankSymbol(rank: Rank): string {
  return rank === "inf" ? "∞" : String(rank);
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Where a statement stands: its line, and its file too unless that is the view's own. */
export function place({ uri, range }: Location, ownFile: string): string {
  const line = range.start.line + 1;
  const path = decodeURIComponent(uri);
  return path === decodeURIComponent(ownFile) ? `line ${line}` : `${path.slice(path.lastIndexOf("/") + 1)}:${line}`;
}
