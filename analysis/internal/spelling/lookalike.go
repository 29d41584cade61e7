package spelling

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// LookAlikes maps each name that only looks like another to that one, given how often each is used.
// The other need not be among the names: a Latin word with a stray character maps to its plain form.
func LookAlikes(names []string, uses []int) map[string]string {
	groups := map[string][]int{}
	for i, name := range names {
		if looks := Skeleton(name); looks != name {
			groups[looks] = append(groups[looks], i)
		}
	}
	if len(groups) == 0 {
		return nil
	}
	written := map[*unicode.RangeTable]int{}
	for i, name := range names {
		if group, varies := groups[name]; varies {
			groups[name] = append(group, i)
		}
		written[alphabetOf(name)]++
	}
	meant := map[string]string{}
	for looks, group := range groups {
		best := names[slices.MinFunc(group, func(i, j int) int {
			return cmp.Or(cmp.Compare(oddity(names[i]), oddity(names[j])),
				cmp.Compare(min(written[alphabetOf(names[j])], 2), min(written[alphabetOf(names[i])], 2)),
				cmp.Compare(uses[j], uses[i]), cmp.Compare(i, j))
		})]
		if isASCII(looks) && IsStray(best) {
			best = looks
		}
		for _, i := range group {
			// Where two alphabets are in use, "сор" and "cop" are two words.
			own, other := alphabetOf(names[i]), alphabetOf(best)
			if names[i] != best && (oddity(names[i]) > 0 || own == other || written[own] == 1) {
				meant[names[i]] = best
			}
		}
	}
	return meant
}

// Skeleton is the same for names that look the same. An ASCII name is its own.
func Skeleton(name string) string {
	if isASCII(name) {
		return name
	}
	letters := []rune(norm.NFD.String(name))
	latinLead := 0
	for _, r := range letters {
		if isLatin(r) {
			latinLead++
		} else if unicode.IsLetter(r) {
			latinLead--
		}
	}
	var looks strings.Builder
	for i, r := range letters {
		if before, after := around(letters, i); !isInvisible(r) || shapesWord(before, r, after) {
			looks.WriteRune(standsFor(before, r, after, latinLead > 0))
		}
	}
	return norm.NFC.String(looks.String())
}

func around(letters []rune, i int) (before, after rune) {
	if i > 0 {
		before = letters[i-1]
	}
	if i+1 < len(letters) {
		after = letters[i+1]
	}
	return before, after
}

// oddity is 0 for a name that could well be a word.
func oddity(name string) int {
	odd := 0
	letters := []rune(name)
	for i, r := range letters {
		before, after := around(letters, i)
		if isInvisible(r) && !shapesWord(before, r, after) {
			odd += 2
		} else if isLatin(r) != isLatin(after) && unicode.IsLetter(r) && unicode.IsLetter(after) {
			odd++
		}
	}
	return odd
}

// IsStray reports whether a name that looks like plain ASCII is wrong even with no other to be confused with.
func IsStray(name string) bool {
	letters := []rune(name)
	for i, r := range letters {
		before, after := around(letters, i)
		// German breaks a ligature with a non-joiner.
		if isInvisible(r) && (r != nonJoiner || !isLatin(before) || !isLatin(after)) || twins[r] != 0 && !isLatin(r) && (isLatin(before) || isLatin(after)) {
			return true
		}
	}
	return false
}

// alphabetOf returns the script of a name's first letter, if it is one that shares shapes with another.
func alphabetOf(name string) *unicode.RangeTable {
	if at := strings.IndexFunc(name, unicode.IsLetter); at >= 0 {
		first, _ := utf8.DecodeRuneInString(name[at:])
		for _, script := range []*unicode.RangeTable{unicode.Latin, unicode.Cyrillic, unicode.Greek} {
			if unicode.Is(script, first) {
				return script
			}
		}
	}
	return nil
}

func isLatin(r rune) bool { return unicode.Is(unicode.Latin, r) }

func isASCII(name string) bool {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
