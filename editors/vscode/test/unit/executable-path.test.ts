import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { describe, it } from "node:test";
import { resolveExecutable, type Surroundings } from "../../src/extension/node/executable-path";

const unix = { path: posix, home: "/home/ada", folder: "/my bases" };
const windows = { path: win32, home: "C:\\Users\\Ada", folder: "d:\\my bases" };
const untrusted = { ...unix, folder: undefined };

describe("an executable's setting", () => {
  const cases: [Surroundings, string, string][] = [
    [unix, "", ""],
    [unix, " clingo ", "clingo"],
    [unix, "/opt/my tools/clingo", "/opt/my tools/clingo"],
    [unix, "~/bin/clingo", "/home/ada/bin/clingo"],
    [unix, "tools/clingo", "/my bases/tools/clingo"],
    [unix, "${workspaceFolder}/clingo", "/my bases/clingo"],
    [untrusted, "./clingo", ""],
    [untrusted, "${workspaceFolder}/clingo", ""],
    [untrusted, "/usr/bin/clingo", "/usr/bin/clingo"],
    [windows, '"C:\\Program Files\\clingo.exe"', "C:\\Program Files\\clingo.exe"],
    [windows, "\\\\host\\share\\clingo.exe", "\\\\host\\share\\clingo.exe"],
    [windows, "~\\clingo.exe", "C:\\Users\\Ada\\clingo.exe"],
    [windows, "${workspaceFolder}/tools/clingo.exe", "d:\\my bases\\tools\\clingo.exe"],
  ];
  for (const [surroundings, setting, want] of cases) {
    it(`'${setting}' is '${want}'`, () => assert.equal(resolveExecutable(setting, surroundings), want));
  }
});
