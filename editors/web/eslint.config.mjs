import shared from "../vscode/eslint.config.mjs";

export default [
  ...shared,
  { files: ["**/*.ts"], languageOptions: { parserOptions: { tsconfigRootDir: import.meta.dirname } } },
];
