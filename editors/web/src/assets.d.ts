// What build.mjs puts in.

declare module "*.klm" {
  const text: string;
  export default text;
}

declare module "*.shadow.css" {
  const text: string;
  export default text;
}

/** The values of the extension's `klm.closure` setting, its default first. */
declare const CLOSURES: [name: string, description: string][];
