package infix

import "github.com/klm-lang/klm/grammar"

// Dialect is a choice of connectives and constants.
type Dialect struct {
	levels    []level // loosest first
	constants map[Kind]grammar.Op
	words     map[string]grammar.Op // names that are constants
	hints     map[Kind]string       // for tokens that belong to another dialect
	lineBound bool                  // a statement ends with its line
}

// level is a binary connective, with its spelling and its mathematical symbol.
type level struct {
	spelling, symbol Kind
	op               grammar.Op
}

const negationHint = "write `!` for \"not\""

var (
	namedConstants  = map[string]grammar.Op{"Top": grammar.True, "Bottom": grammar.False}
	tweetyConstants = map[Kind]grammar.Op{verum: grammar.True, plus: grammar.True, falsum: grammar.False, minus: grammar.False}
	tweetyLevels    = []level{
		{iff, iff, grammar.Iff}, {implies, implies, grammar.Implies}, {xor, xor, grammar.Iff},
		{doubleBar, vee, grammar.Or}, {ampersand, wedge, grammar.And},
	}
)

// InfOCF is the dialect of InfOCF's conditionals.
var InfOCF = &Dialect{
	levels:    []level{{Semicolon, vee, grammar.Or}, {Comma, wedge, grammar.And}},
	constants: map[Kind]grammar.Op{verum: grammar.True, falsum: grammar.False},
	words:     namedConstants,
	hints: map[Kind]string{
		ampersand: "write `,` for \"and\"", doubleBar: "write `;` for \"or\"",
		Bar:     "a conditional has one `|`, and \"or\" is `;`",
		implies: "InfOCF has no implication, so write `!A;B`", iff: "InfOCF has no equivalence, so write `A,B;!A,!B`",
		tilde: negationHint, minus: negationHint, Typically: "a rule is written `(B|A)`, and \"not\" is `!`",
	},
}

// Tweety is the dialect of TweetyProject's conditionals. It has InfOCF's named
// constants too, since a list without commas may come from either tool.
var Tweety = &Dialect{
	levels: tweetyLevels, constants: tweetyConstants, words: namedConstants,
	hints: map[Kind]string{
		Bar:   "a conditional has one `|`, and \"or\" is `||`",
		tilde: negationHint, Typically: InfOCF.hints[Typically],
	},
}

// UCT is the dialect of the Cape Town reasoners.
var UCT = &Dialect{
	levels: tweetyLevels, constants: tweetyConstants, lineBound: true,
	hints: map[Kind]string{
		Bar: "write `||` for \"or\"", Semicolon: "put each statement on a line of its own",
		Comma: "write `&&` for \"and\", and put each statement on a line of its own",
		tilde: "write `~>` for a rule, and `!` for \"not\"", Typically: "a rule has one `~>`, outside all parentheses",
	},
}
