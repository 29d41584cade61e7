import { isolateHistory } from "@codemirror/commands";
import { findClosure, setClosure } from "../editor/closure-line";
import type { Editor } from "../editor/editor";
import type { Desk } from "../work/desk";
import { find } from "./dom";

export function offerClosures({ view, edited }: Editor, desk: Desk): void {
  const select = find("#closure", HTMLSelectElement);
  const descriptions = new Map(CLOSURES);
  /** For a short name, or a misspelt one. */
  const asWritten = new Option();
  for (const [name, title] of descriptions) {
    select.append(Object.assign(new Option(name), { title }));
  }
  const follow = () => {
    const name = findClosure(view.state.doc)?.name ?? CLOSURES[0]?.[0] ?? "";
    asWritten.remove();
    if (!descriptions.has(name)) {
      select.append(Object.assign(asWritten, { text: name }));
    }
    select.value = name;
    select.title = descriptions.get(name) ?? "";
  };
  edited.on(follow);
  desk.opened.on(follow);
  select.addEventListener("change", () => {
    view.dispatch({ changes: setClosure(view.state.doc, select.value), annotations: isolateHistory.of("full") });
  });
}
