package grammar_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/klm-lang/klm/grammar"
)

func TestDecodeAndEncode(t *testing.T) {
	for name, stored := range map[string]string{
		"UTF-8":             "ö|~b\n",
		"UTF-8 with a mark": "\ufeffö|~b\n",
		"UTF-16LE":          "\xff\xfe\xf6\x00|\x00~\x00b\x00\n\x00",
		"UTF-16BE":          "\xfe\xff\x00\xf6\x00|\x00~\x00b\x00\n",
		"unmarked UTF-16LE": "\xf6\x00|\x00~\x00b\x00\n\x00",
		"unmarked UTF-16BE": "\x00\xf6\x00|\x00~\x00b\x00\n",
		"Windows-1252":      "\xf6|~b\n",
	} {
		text, encoding, err := grammar.Decode([]byte(stored))
		if err != nil || text != "ö|~b\n" || encoding.Guessed() != (name == "Windows-1252") {
			t.Errorf("%s decodes as %q, guessed %v, error %v", name, text, encoding.Guessed(), err)
		}
		if back, err := encoding.Encode(text); err != nil || string(back) != stored {
			t.Errorf("%s encodes as %q, error %v", name, back, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for stored, want := range map[string]error{
		"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00":  grammar.ErrNotText,
		"\xff\xfe\x00\x00a\x00\x00\x00":            grammar.ErrNotText,
		"\xff\xfea\x00b":                           grammar.ErrNotText,
		strings.Repeat("\x01\x02a", 100):           grammar.ErrNotText,
		strings.Repeat("a", grammar.MaxFileSize+1): grammar.ErrTooLarge,
	} {
		if _, _, err := grammar.Decode([]byte(stored)); !errors.Is(err, want) {
			t.Errorf("%.20q gives %v, want %v", stored, err, want)
		}
	}
}
