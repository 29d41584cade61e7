package spelling

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	nonJoiner = '\u200c'
	joiner    = '\u200d'
	virama    = 9 // a combining class
)

// twins maps a character to the one that most fonts draw the same.
var twins = pairs(
	"аеорсухіјѕһӏԁԛԝ", "aeopcyxijshldqw", // Cyrillic
	"АВЕКМНОРСТХУІЈЅӀԚԜ", "ABEKMHOPCTXYIJSIQW",
	"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοϲϳ", "ABEZHIKMNOPTYXocj", // Greek
	"ɡɑǀ", "gal", // phonetic letters
	"օոսհ", "onuh", // Armenian
	"\u06cc\u06a9۰۱۲۳۷۸۹", "\u064a\u0643٠١٢٣٧٨٩", // Persian for Arabic
	"\u0326", "\u0327", // Romanian's comma below for the cedilla
)

// These differ when they stand alone, but pass for the other inside its words.
var (
	amongLatin    = pairs("αικνρυχγкгп", "aikvpuxykrn")
	amongKatakana = pairs("一力口工夕卜二八へべぺ", "ーカロエタトニハヘベペ")
)

func pairs(rows ...string) map[rune]rune {
	table := map[rune]rune{}
	for i := 0; i < len(rows); i += 2 {
		like := []rune(rows[i+1])
		for j, r := range []rune(rows[i]) {
			table[r] = like[j]
		}
	}
	return table
}

// standsFor returns the character that r is taken for between two others.
func standsFor(before, r, after rune, inLatinName bool) rune {
	switch {
	case twins[r] != 0:
		return twins[r]
	case amongLatin[r] != 0 && inLatinName && (isLatin(before) || isLatin(after)):
		return amongLatin[r]
	case amongKatakana[r] != 0 && (unicode.Is(unicode.Katakana, before) || unicode.Is(unicode.Katakana, after)):
		return amongKatakana[r]
	}
	return r
}

func isInvisible(r rune) bool {
	return r >= utf8.RuneSelf && unicode.In(r, unicode.Join_Control, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// shapesWord reports whether an invisible character changes how its neighbours are drawn, and so is part of the spelling.
func shapesWord(before, r, after rune) bool {
	const neverJoinForward = "ادذرزژو"
	switch {
	case r != joiner && r != nonJoiner:
		return unicode.Is(unicode.Mongolian, before)
	case isVirama(before) || isVirama(after):
		return true
	default:
		cursive := unicode.In(before, unicode.Arabic, unicode.Syriac, unicode.Nko, unicode.Mongolian) || unicode.IsMark(before) && unicode.Is(unicode.Arabic, after)
		return cursive && !strings.ContainsRune(neverJoinForward, before) && (r == joiner || unicode.IsLetter(after))
	}
}

func isVirama(r rune) bool { return norm.NFD.PropertiesString(string(r)).CCC() == virama }

// Difference names the first character of a name that the eye takes for part of the other name, or misses.
// It gives "" if the name has none, as when the two differ in plain sight.
func Difference(name, other string) string {
	if Skeleton(name) != Skeleton(other) && norm.NFKC.String(name) != norm.NFKC.String(other) {
		return ""
	}
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		theirs, theirSize := utf8.DecodeRuneInString(other)
		if r != theirs && isInvisible(theirs) && !isInvisible(r) {
			other = other[theirSize:]
			continue
		}
		if r != theirs {
			// Of a ligature and its letters, the ligature is the one to name.
			if r < utf8.RuneSelf && Skeleton(name) != Skeleton(other) {
				return ""
			}
			return describe(r)
		}
		name, other = name[size:], other[theirSize:]
	}
	return ""
}

func describe(r rune) string {
	switch {
	case r == nonJoiner:
		return "the invisible character U+200C (zero-width non-joiner)"
	case r == joiner:
		return "the invisible character U+200D (zero-width joiner)"
	case unicode.Is(unicode.Variation_Selector, r):
		return fmt.Sprintf("the invisible character %U (a variation selector)", r)
	case isInvisible(r):
		return fmt.Sprintf("the invisible character %U", r)
	}
	for name, script := range unicode.Scripts {
		if script != unicode.Common && script != unicode.Inherited && unicode.Is(script, r) {
			return fmt.Sprintf("the %s character `%c` (%[2]U)", name, r)
		}
	}
	return fmt.Sprintf("the character `%c` (%[1]U)", r)
}
