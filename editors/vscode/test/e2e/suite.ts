import { after, before, describe, it } from "node:test";
import { type Setup, Workbench } from "./workbench";

export type Test = (name: string, body: (code: Workbench) => Promise<void>) => void;

/** Defines tests that share one window. Each that fails leaves a screenshot, and logs the editor's text. */
export function inVSCode(title: string, setup: Setup, define: (test: Test) => void): void {
  describe(title, () => {
    let code: Workbench;
    before(async () => (code = await Workbench.start(setup)));
    after(() => code.close());
    define((name, body) => {
      it(name, async (context) => {
        try {
          await body(code);
        } catch (error) {
          await code.page.screenshot({
            path: `${process.env.KLM_FAILURES ?? "out/failures"}/${name.replace(/\W+/g, "-")}.png`,
          });
          context.diagnostic(`The editor reads:\n${await code.text()}`);
          throw error;
        }
      });
    });
  });
}
