import * as cm from "@codemirror/autocomplete";
import { serverCompletionSource } from "@codemirror/lsp-client";
import type { Extension } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";

/** The client asks by itself only after an ASCII letter, and an atom may be in any script. */
async function source({ state, pos, explicit, view }: cm.CompletionContext): Promise<cm.CompletionResult | null> {
  const afterLetter = /[\p{L}\p{M}_]$/u.test(state.sliceDoc(Math.max(0, pos - 2), pos));
  try {
    return await serverCompletionSource(new cm.CompletionContext(state, pos, explicit || afterLetter, view));
  } catch {
    return null;
  }
}

function accept(view: EditorView): boolean {
  if (cm.selectedCompletionIndex(view.state) === null) {
    cm.moveCompletionSelection(true)(view);
  }
  return cm.acceptCompletion(view);
}

/** Most lines end in an atom, so Enter ends the line unless a completion has been picked. */
export const completion: Extension = [
  cm.autocompletion({ override: [source], selectOnOpen: false, icons: false, interactionDelay: 0 }),
  keymap.of([{ key: "Tab", run: accept }]),
];
