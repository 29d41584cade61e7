package grammar

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var tooLarge = fmt.Sprintf("the file is larger than the limit of %d MiB", MaxFileSize>>20)

// Errors of Decode.
var (
	ErrTooLarge = errors.New(tooLarge)
	ErrNotText  = errors.New("the file is binary, or text in an encoding other than UTF-8, UTF-16 and Windows-1252")
)

// Encoding is the way a file's text was stored. The zero value is plain UTF-8.
type Encoding struct {
	mark  string            // the byte-order mark
	codec encoding.Encoding // nil for UTF-8
}

var (
	littleEndian = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	bigEndian    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// Guessed reports whether the bytes were not Unicode, and were read as Windows-1252.
func (e Encoding) Guessed() bool { return e.codec == charmap.Windows1252 }

// Encode stores text in this encoding.
func (e Encoding) Encode(text string) ([]byte, error) {
	if e.codec != nil {
		var err error
		if text, err = e.codec.NewEncoder().String(text); err != nil {
			return nil, fmt.Errorf("the text cannot be stored in the file's encoding: %w", err)
		}
	}
	return []byte(e.mark + text), nil
}

// Decode turns the bytes of a file into text, without a byte-order mark.
func Decode(data []byte) (string, Encoding, error) {
	if len(data) > MaxFileSize {
		return "", Encoding{}, ErrTooLarge
	}
	found := detect(data)
	data = data[len(found.mark):]
	if found.codec != nil {
		decoded, err := found.codec.NewDecoder().Bytes(data)
		if err != nil || !found.Guessed() && len(data)%2 != 0 {
			return "", Encoding{}, ErrNotText
		}
		data = decoded
	}
	if looksBinary(data) {
		return "", Encoding{}, ErrNotText
	}
	// DOS editors end a file with Ctrl-Z.
	return strings.TrimSuffix(string(data), "\x1a"), found, nil
}

func detect(data []byte) Encoding {
	for _, marked := range []Encoding{{"\xff\xfe", littleEndian}, {"\xfe\xff", bigEndian}} {
		if bytes.HasPrefix(data, []byte(marked.mark)) {
			return marked
		}
	}
	if codec := unmarkedUTF16(data); codec != nil {
		return Encoding{codec: codec}
	}
	var found Encoding
	if bytes.HasPrefix(data, []byte("\ufeff")) {
		found.mark = "\ufeff"
	}
	if !utf8.Valid(data) {
		found.codec = charmap.Windows1252
	}
	return found
}

// unmarkedUTF16 tells UTF-16 by the zero halves of its operators, spaces and line ends.
func unmarkedUTF16(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(data) / 32; {
	case zeros[1] > 2*zeros[0]+enough:
		return littleEndian
	case zeros[0] > 2*zeros[1]+enough:
		return bigEndian
	default:
		return nil
	}
}

// looksBinary allows a few control characters, which get a syntax error of their own.
func looksBinary(text []byte) bool {
	controls := 0
	for _, b := range text {
		if b == 0 {
			return true
		}
		if b < ' ' && (b < '\t' || b > '\r') {
			controls++
		}
	}
	return controls > 8+len(text)/32
}
