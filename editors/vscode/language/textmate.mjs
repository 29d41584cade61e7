// The TextMate grammar. It mirrors the lexical rules of grammar/scanner.go, and
// is built from named parts because JSON would repeat each of them many times.

const letter = String.raw`[\p{L}\p{M}\p{Nd}_\x{200C}\x{200D}]`;
const word = `(?>${letter}+(?:[-.]${letter}+)*)`;
const wordEnd = `(?![-.]?${letter})`;
const space = String.raw`[\s\x{A0}\x{202F}\x{200B}\x{2060}\x{FEFF}]`;
const lineStart = String.raw`(?:^|\G)${space}*`;
const argumentList = String.raw`(?<list>\((?:${space}*-?${word}\g<list>?${space}*(?:,(?!${space}*\))|(?=\))))+\))`;
const doubleQuotes = '"“”„‟';
const singleQuotes = "'‘’‚";

const words = (...spellings) => `(?i:${spellings.join("|")})${wordEnd}`;

const typically = String.raw`[|∣][~∼]|\|˜|[~∼]>`;
const iff = "<[-=−–]>|[↔⇔⟷⟺]";
const implies = "[-=−–]>|−→|=⇒|[→⇒⟶⟹]";
const binary = String.raw`${typically}|${iff}|${implies}|&&?|\|\|?|[∧∨∣]|${words("and", "or")}`;
const not = `[-!~¬∼−–]|${words("not")}`;

// A keyword is an atom unless an operand follows it: `reject |~ appeal` is a rule.
const operandFollows = `(?!${argumentList})(?=${space}*(?!${binary})(?:${letter}|${not}|[(⊤⊥${doubleQuotes}${singleQuotes}]))`;
// The last word takes no arguments: `one of(a), b` is a list.
const listStart = `(?i:(?:at${space}+most${space}+)?one${space}+of)${wordEnd}`;
const closureName = `${space}+(?!${words("and", "or", "not", "under")})(${word})`;
const quoted = (quotes) => `[${quotes}][^${quotes}]*[${quotes}]?`;

const scoped = (name, match) => ({ name: `${name}.klm`, match });
const captured = (match, ...names) => ({
  match,
  captures: Object.fromEntries(names.map((name, i) => [i + 1, { name: `${name}.klm` }])),
});

export const klm = {
  name: "KLM",
  scopeName: "source.klm",
  patterns: [
    captured(`${lineStart}(##+${space}.*)`, "markup.heading"),
    scoped("comment.line", "(?:#|%|//).*"),
    scoped("string.quoted", `${quoted(doubleQuotes)}|${quoted(singleQuotes)}`),
    captured(`${lineStart}(${words("closure")})${closureName}`, "keyword.control.closure", "support.type.closure"),
    captured(`${lineStart}(${words("import")})${operandFollows}`, "keyword.control.import"),
    captured(`${lineStart}(${words("expect", "reject")})${operandFollows}`, "keyword.control.question"),
    captured(`(${words("under")})${closureName}`, "keyword.control.under", "support.type.closure"),
    scoped("keyword.control.list", listStart),
    scoped("keyword.control.question", String.raw`\?`),
    scoped("keyword.control.typically", typically),
    scoped("keyword.operator.logical", `${binary}|${not}`),
    scoped("constant.language", `[⊤⊥]|${words("true", "false", "top", "bottom")}(?!${argumentList})`),
    scoped("variable.other.atom", `${word}${argumentList}?`),
    scoped("punctuation.section.parens", "[()]"),
    scoped("punctuation.terminator", "[.,;]"),
  ],
};
