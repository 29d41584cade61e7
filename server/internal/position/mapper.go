// Package position converts between byte offsets and the lines and columns of
// the protocol. No other code counts columns.
package position

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/klm-lang/klm/grammar"
)

// Negotiate picks the unit of columns from those that a client offers.
func Negotiate(offered []protocol.PositionEncodingKind) protocol.PositionEncodingKind {
	for _, kind := range offered {
		switch kind {
		case protocol.PositionEncodingKindUTF8, protocol.PositionEncodingKindUTF16, protocol.PositionEncodingKindUTF32:
			return kind
		}
	}
	return protocol.PositionEncodingKindUTF16
}

// markSpacing is the distance in bytes between marks inside a line. They keep a
// conversion cheap on a line of megabytes.
const markSpacing = 128

// mark is an offset whose position is known.
type mark struct {
	offset   int
	position protocol.Position
}

// Mapper converts positions in one text. Lines end in LF, CRLF or CR.
type Mapper struct {
	text  string
	unit  protocol.PositionEncodingKind
	marks []mark // at the start of each line, and along long lines
}

// NewMapper indexes a text for columns in the given unit.
func NewMapper(text string, unit protocol.PositionEncodingKind) *Mapper {
	m := &Mapper{text: text, unit: unit, marks: make([]mark, 1, strings.Count(text, "\n")+1)}
	var last mark
	for offset := 0; offset < len(text); offset++ {
		switch c := text[offset]; {
		case c == '\n' || c == '\r':
			if strings.HasPrefix(text[offset:], "\r\n") {
				offset++
			}
			last = mark{offset + 1, protocol.Position{Line: last.position.Line + 1}}
			m.marks = append(m.marks, last)
		case offset-last.offset >= markSpacing && utf8.RuneStart(c):
			last.position.Character += m.width(text[last.offset:offset])
			last.offset = offset
			m.marks = append(m.marks, last)
		}
	}
	return m
}

func (m *Mapper) width(text string) uint32 {
	switch m.unit {
	case protocol.PositionEncodingKindUTF8:
		return uint32(len(text))
	case protocol.PositionEncodingKindUTF32:
		return uint32(utf8.RuneCountInString(text))
	}
	units := 0
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return uint32(units)
}

// Position returns the position of an offset.
func (m *Mapper) Position(offset int) protocol.Position {
	offset = min(max(offset, 0), len(m.text))
	i, exact := slices.BinarySearchFunc(m.marks, offset, func(k mark, offset int) int { return k.offset - offset })
	if !exact {
		i--
	}
	at := m.marks[i].position
	at.Character += m.width(strings.TrimSuffix(m.text[m.marks[i].offset:offset], "\r"))
	return at
}

// Offset returns the offset of a position. One past the end of its line or of
// the text means that end, and one inside a character means its start.
func (m *Mapper) Offset(at protocol.Position) int {
	i, exact := slices.BinarySearchFunc(m.marks, at, func(k mark, at protocol.Position) int { return Compare(k.position, at) })
	if !exact {
		i--
	}
	offset, column := m.marks[i].offset, m.marks[i].position.Character
	if m.marks[i].position.Line < at.Line {
		return len(m.text)
	}
	for offset < len(m.text) && m.text[offset] != '\n' && m.text[offset] != '\r' {
		_, size := utf8.DecodeRuneInString(m.text[offset:])
		if column += m.width(m.text[offset : offset+size]); column > at.Character {
			break
		}
		offset += size
	}
	return offset
}

// Range returns the range of a span.
func (m *Mapper) Range(span grammar.Span) protocol.Range {
	return protocol.Range{Start: m.Position(span.Start), End: m.Position(span.End)}
}

// Span returns the span of a range, whichever of its ends comes first.
func (m *Mapper) Span(r protocol.Range) grammar.Span {
	start, end := m.Offset(r.Start), m.Offset(r.End)
	return grammar.Span{Start: min(start, end), End: max(start, end)}
}

// Line returns the span of the line that holds an offset, without its ending.
func (m *Mapper) Line(offset int) grammar.Span {
	line := m.Position(offset).Line
	return m.Span(protocol.Range{Start: protocol.Position{Line: line}, End: protocol.Position{Line: line, Character: ^uint32(0)}})
}

// Compare orders two positions.
func Compare(a, b protocol.Position) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Character, b.Character))
}
