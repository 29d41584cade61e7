package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/klm-lang/klm/grammar"
	"github.com/klm-lang/klm/grammar/formats/internal/asp"
	"github.com/klm-lang/klm/grammar/formats/internal/infocf"
	"github.com/klm-lang/klm/grammar/formats/internal/source"
	"github.com/klm-lang/klm/grammar/formats/internal/uct"
)

// byExtension leaves out ".txt", under which people save every format.
var byExtension = map[string]Format{".klm": KLM, ".cl": InfOCF, ".clq": InfOCF, ".lp": ASP}

var errNoFormat = errors.New("the file is in no known format; if it is a knowledge base, name its format with --from: klm, infocf, uct or asp")

func readByContent(text, extension string, options Options) (*grammar.File, error) {
	if asp.Recognises(text) {
		return in(ASP, asp.Read(text)), nil
	}
	if infocf.Recognises(text) {
		reading := infocf.Read(text)
		if extension != ".txt" && !reading.Headed && !reading.Commas && len(grammar.Parse(text).Errors) == 0 {
			return nil, errors.New("`(B|A)` is a rule in infocf and a disjunction in klm; name the format with --from")
		}
		return pickBase(reading, options.Base)
	}
	if extension == ".txt" {
		return preferUCT(text)
	}
	file := grammar.Parse(text)
	if len(file.Errors) > 0 && hasUCTArrow(text) {
		if other := in(UCT, uct.Read(text)); len(other.Errors) < len(file.Errors) {
			return other, nil
		}
	}
	return file, nil
}

// preferUCT chooses between uct and klm. A text that is right in both means the
// same in both, unless it has a word like `true`, which is an atom in uct.
func preferUCT(text string) (*grammar.File, error) {
	file := in(UCT, uct.Read(text))
	word := reservedWord(file)
	if len(file.Errors) == 0 && word == "" {
		return file, nil
	}
	other := grammar.Parse(text)
	switch klmArrow := strings.Contains(text, "->"); {
	case len(other.Errors) < len(file.Errors):
		file = other
	case len(other.Errors) > 0:
	case klmArrow == hasUCTArrow(text):
		return nil, fmt.Errorf("%s is a constant in klm and an atom in uct; name the format with --from", source.Quote(word))
	case klmArrow:
		file = other
	}
	if len(file.Errors) > 0 && !file.Errors[0].Limit && !slices.ContainsFunc(file.Statements, isCompound) && !hasArrow(text) {
		return nil, errNoFormat
	}
	return file, nil
}

// reservedWord returns an atom of the file that is a constant or an operator in klm, if there is one.
func reservedWord(file *grammar.File) string {
	for _, s := range file.Statements {
		for atom := range s.Claim.Atoms() {
			if _, ok := grammar.AtomName(atom.Name); !ok && source.WordEnd(atom.Name, 0) == len(atom.Name) {
				return atom.Name
			}
		}
	}
	return ""
}

func isCompound(s grammar.Statement) bool {
	return s.Kind != grammar.Assertion || s.Claim.Defeasible() || s.Claim.Consequent.Op != grammar.Atom
}

func hasUCTArrow(text string) bool {
	return strings.Contains(text, "~>") || strings.Contains(text, "=>")
}

func hasArrow(text string) bool {
	return hasUCTArrow(text) || strings.Contains(text, "|~") || strings.Contains(text, "->")
}
