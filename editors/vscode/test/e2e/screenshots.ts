// Takes the pictures of the manual: `scripts/test-vscode.sh --screenshots`.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { shows, Workbench } from "./workbench";

const themes = { dark: "Default Dark Modern", light: "Default Light Modern" };

async function takeScreenshot(path: string, theme: string): Promise<void> {
  const code = await Workbench.start({
    files: { "birds.klm": readFileSync("dist/birds.klm", "utf8") },
    browser: { viewport: { width: 1460, height: 985 }, deviceScaleFactor: 1.5 },
    settings: {
      "workbench.colorTheme": theme,
      "editor.fontFamily": "JetBrains Mono",
      "editor.fontSize": 13,
      "editor.lineHeight": 27,
      "editor.renderLineHighlight": "none",
      "editor.occurrencesHighlight": "off",
      "editor.stickyScroll.enabled": false,
      "editor.lightbulb.enabled": "off",
      "editor.scrollBeyondLastLine": false,
      "breadcrumbs.enabled": false,
      "window.commandCenter": false,
      "window.title": "${activeEditorShort}",
      "workbench.layoutControl.enabled": false,
    },
  });
  try {
    await code.open("birds.klm");
    await code.run("View: Close Primary Side Bar");
    await shows(code.lenses.first(), /clingo 5/);
    await code.lenses.getByText("Not entailed").nth(1).click();
    await shows(code.view(".reasoning h2"), /has_wings/);
    await useInterfaceFont(code);
    await code.page.mouse.move(0, 0);
    await code.page.screenshot({ path });
  } finally {
    await code.close();
  }
}

/** VS Code has no setting for this font, and a bare system's own is a poor likeness of a desktop's. */
async function useInterfaceFont(code: Workbench): Promise<void> {
  for (const root of [code.page.locator(".monaco-workbench"), code.view("body")]) {
    await root.evaluate((element: HTMLElement) => (element.style.fontFamily = "Inter"));
  }
}

async function main(folder: string): Promise<void> {
  for (const [name, theme] of Object.entries(themes)) {
    await takeScreenshot(join(folder, `editor-${name}.png`), theme);
  }
}

void main(process.argv[2] ?? ".");
