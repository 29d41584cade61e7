// The footer and the notices that tell how the server and the saving stand.

import type { Status } from "../../../vscode/src/protocol";
import type { Editor } from "../editor/editor";
import type { Server } from "../server/server";
import { type Desk, isWork } from "../work/desk";
import { find } from "./dom";
import { dismiss, notify } from "./notices";

const mostSevereInformation = 3;

function describe({ state, engine, consistent, partial, confirmed }: Status): string {
  const caveats = [consistent ? "" : " · the base is inconsistent", partial ? " · some lines cannot be read" : ""];
  switch (state) {
    case "analysing":
      return "Working…";
    case "timeout":
      return "Out of time: the ranks are unknown";
    case "clingo":
      return "Answered · clingo is checking…";
    case "ready":
      return (confirmed ? `Confirmed by ${engine}` : "Answered") + caveats.join("");
  }
}

export function reportServer(server: Server, editor: Editor): void {
  const status = find("#status", HTMLElement);
  server.status.on((present) => (status.textContent = describe(present)));
  server.starting.on(() => {
    status.textContent = "Loading klm…";
    dismiss("server");
  });
  editor.edited.on(() => {
    if (!["Loading klm…", "Stopped"].includes(status.textContent)) {
      status.textContent = "Working…";
    }
  });
  server.message.on(({ type, message }) => notify("server", message, { warning: type < mostSevereInformation }));
  server.stopped.on((reason) => {
    status.textContent = "Stopped";
    notify("server", `${reason} You can still edit, share and download your text.`, {
      warning: true,
      action: ["Try again", () => server.startIfStopped()],
    });
  });
}

export function reportSaving(desk: Desk): void {
  const saved = find("#saved", HTMLElement);
  let wasAtRisk = false;
  desk.saved.on(() => {
    const atRisk = desk.shelf.unsaved().some(isWork);
    saved.textContent = desk.isSaved ? "Saved in this browser" : "Not saved";
    if (!atRisk) {
      dismiss("storage");
    } else if (!wasAtRisk) {
      const advice = "Download or share it before you leave, or make room under “My bases”.";
      notify("storage", `This browser's storage is full or off, so your work is not saved. ${advice}`, {
        warning: true,
      });
    }
    wasAtRisk = atRisk;
  });
  desk.forked.on(() =>
    notify("base", `Another tab changed this base. This tab's text is kept as “${desk.base.name}”.`),
  );
  window.addEventListener("beforeunload", (event) => {
    if (wasAtRisk) {
      event.preventDefault();
    }
  });
}
