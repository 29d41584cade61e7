// Keeps what the server says about the text up to date.

import { type Extension, type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Server } from "../server/server";

export interface Source<Result> {
  pauseMilliseconds: number;
  /** What outdates a result, besides an edit. */
  outdatedBy?: (update: ViewUpdate) => boolean;
  /** Whether the server's further results outdate it. */
  refreshes?: boolean;
  fetch: (view: EditorView, signal: AbortSignal) => Promise<Result>;
}

/** Shows a result after each pause in the changes. One for an earlier text is never shown. */
export function following<Result>(
  server: Server,
  source: Source<Result>,
  show: (view: EditorView, result: Result) => void,
): Extension {
  return ViewPlugin.define((view) => {
    let timer: number | undefined;
    let attempt = new AbortController();
    const cancel = () => {
      clearTimeout(timer);
      attempt.abort();
    };
    const fetch = async ({ signal }: AbortController) => {
      try {
        const result = await source.fetch(view, signal);
        if (!signal.aborted) {
          show(view, result);
        }
      } catch {
        // An edit or a restart overtook the request, and brings another.
      }
    };
    const schedule = () => {
      cancel();
      timer = window.setTimeout(() => void fetch((attempt = new AbortController())), source.pauseMilliseconds);
    };
    const subscriptions = [server.starting.on(schedule), ...(source.refreshes ? [server.refresh.on(schedule)] : [])];
    schedule();
    return {
      update(update) {
        if (update.docChanged || source.outdatedBy?.(update)) {
          schedule();
        }
      },
      destroy() {
        cancel();
        subscriptions.forEach((end) => end());
      },
    };
  });
}

/** Decorations from the server. After an edit they move with the text, and the editor has `staleClass`. */
export function decorations(server: Server, source: Source<Range<Decoration>[]>, staleClass = ""): Extension {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define({
    create: () => ({ set: Decoration.none, stale: false }),
    update(value, { effects, changes }) {
      const set = effects.find((effect) => effect.is(replace))?.value;
      return set ? { set, stale: false } : changes.empty ? value : { set: value.set.map(changes), stale: true };
    },
    provide: (self) => [
      EditorView.decorations.from(self, ({ set }) => set),
      EditorView.editorAttributes.from(self, ({ stale }) => ({ class: stale ? staleClass : "" })),
    ],
  });
  const show = (view: EditorView, ranges: Range<Decoration>[]) =>
    view.dispatch({ effects: replace.of(Decoration.set(ranges, true)) });
  return [field, following(server, source, show)];
}
