// Package spelling finds names that are probably mistyped.
package spelling

import (
	"hash/maphash"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	fewestLetters = 5  // in a name that counts as long
	longestName   = 80 // bytes; the work on a name grows with the square of its length
	shortestWord  = 3  // a slip in a shorter word, as in plan_a and plan_b, is on purpose
	ambiguous     = -1
)

// NearMisses maps each name that is probably mistyped to the one that was meant, given how often each is used.
func NearMisses(names []string, uses []int) map[string]string {
	meant := map[string]string{}
	addVariants(meant, names, uses)
	addSlips(meant, names, uses)
	return meant
}

// Nearest returns the name that an unknown one was probably meant to be.
func Nearest(unknown string, names []string) (string, bool) {
	folded := fold(unknown)
	i := slices.IndexFunc(names, func(name string) bool { return fold(name) == folded })
	if i < 0 {
		i = slices.IndexFunc(names, func(name string) bool { return isSlip(unknown, name) })
	}
	if i < 0 {
		return "", false
	}
	return names[i], true
}

// fold removes differences of case, of "-" against "_", and of ligatures pasted from a PDF.
func fold(name string) string {
	for i := range len(name) {
		if c := name[i]; c >= utf8.RuneSelf || c == '-' || 'A' <= c && c <= 'Z' {
			return strings.ReplaceAll(strings.ToLower(norm.NFKC.String(name)), "-", "_")
		}
	}
	return name
}

// addVariants takes the most used of several spellings to be the right one, unless it has a ligature or the like.
func addVariants(meant map[string]string, names []string, uses []int) {
	folded := make([]string, len(names))
	best := map[string]int{}
	weight := func(i int) int {
		if !norm.NFKC.IsNormalString(names[i]) {
			return 0
		}
		return uses[i]
	}
	for i, name := range names {
		if folded[i] = fold(name); folded[i] != name {
			best[folded[i]] = ambiguous
		}
	}
	for i, key := range folded {
		if rival, varies := best[key]; varies && (rival == ambiguous || weight(i) > weight(rival)) {
			best[key] = i
		}
	}
	for i, key := range folded {
		if rival, varies := best[key]; varies && rival != i {
			meant[names[i]] = names[rival]
		}
	}
}

// addSlips relies on this: two names one slip apart are the same once at most one character is left out of each.
func addSlips(meant map[string]string, names []string, uses []int) {
	seed := maphash.MakeSeed()
	common := map[uint64]int{}
	for i, name := range names {
		if uses[i] > 1 && isLong(name) {
			for key := range shortenings(seed, name) {
				if other, taken := common[key]; taken && other != i {
					common[key] = ambiguous
				} else {
					common[key] = i
				}
			}
		}
	}
	for i, name := range names {
		if _, flagged := meant[name]; flagged || uses[i] != 1 || len(common) == 0 {
			continue
		}
		// A name with several neighbours belongs to a family of names.
		var near []int
		for key := range shortenings(seed, name) {
			if other, found := common[key]; found && !slices.Contains(near, other) {
				near = append(near, other)
			}
		}
		if len(near) == 1 && near[0] != ambiguous && isLong(name) && isSlip(name, names[near[0]]) {
			meant[name] = names[near[0]]
		}
	}
}

func isLong(name string) bool {
	letters := 0
	for _, r := range name {
		if unicode.IsLetter(r) {
			letters++
		}
	}
	return letters >= fewestLetters
}

// shortenings yields a hash of the name, and of the name without each character that is not a digit.
func shortenings(seed maphash.Seed, name string) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		if len(name) > longestName || !yield(maphash.String(seed, name)) {
			return
		}
		var buffer [longestName]byte
		for at, r := range name {
			rest := append(append(buffer[:0], name[:at]...), name[at+utf8.RuneLen(r):]...)
			if !unicode.IsDigit(r) && !yield(maphash.Bytes(seed, rest)) {
				return
			}
		}
	}
}

// isSlip reports whether typed has one character more, less or other than meant, or two swapped, in a way that looks accidental.
func isSlip(typed, meant string) bool {
	if gap := len(typed) - len(meant); gap > utf8.UTFMax || -gap > utf8.UTFMax || typed == "a"+meant || meant == "a"+typed {
		return false
	}
	a, b := []rune(typed), []rune(meant)
	start, end := 0, 0
	for start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	for end < min(len(a), len(b))-start && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	wrong, right := a[start:len(a)-end], b[start:len(b)-end]
	swapped := len(wrong) == 2 && len(right) == 2 && wrong[0] == right[1] && wrong[1] == right[0]
	// Digits, capitals and ideographs tell names apart: c1 and c2, typeA and typeB.
	deliberate := func(r rune) bool { return !unicode.IsLower(r) && r != '_' && r != '-' }
	if !swapped && max(len(wrong), len(right)) != 1 || slices.ContainsFunc(slices.Concat(wrong, right), deliberate) {
		return false
	}
	return wordLength(b, start, len(b)-end) >= shortestWord
}

// wordLength measures the run of letters around a part of a name.
func wordLength(name []rune, start, end int) int {
	for start > 0 && unicode.IsLetter(name[start-1]) {
		start--
	}
	for end < len(name) && unicode.IsLetter(name[end]) {
		end++
	}
	return end - start
}
