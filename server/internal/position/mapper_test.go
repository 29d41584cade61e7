package position

import (
	"math/rand/v2"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// The texts are built from pieces of known width, and some lines are long enough for marks.
func TestEveryPositionAgreesWithCounting(t *testing.T) {
	pieces := []string{"a", "é", "鳥", "𝒜"}
	widths := map[protocol.PositionEncodingKind][]uint32{"utf-8": {1, 2, 3, 4}, "utf-16": {1, 1, 1, 2}, "utf-32": {1, 1, 1, 1}}
	random := rand.New(rand.NewPCG(1, 1))
	for unit, width := range widths {
		var text strings.Builder
		want := map[int]protocol.Position{}
		for line := range uint32(40) {
			at := protocol.Position{Line: line}
			want[text.Len()] = at
			for range 1 + random.IntN([]int{3, 500}[line%2]) {
				i := random.IntN(len(pieces))
				text.WriteString(pieces[i])
				at.Character += width[i]
				want[text.Len()] = at
			}
			text.WriteString([]string{"\n", "\r\n", "\r"}[line%3])
		}
		m := NewMapper(text.String(), unit)
		for offset, at := range want {
			if m.Position(offset) != at || m.Offset(at) != offset {
				t.Fatalf("%s: offset %d is %v, but Position gives %v and Offset %d", unit, offset, at, m.Position(offset), m.Offset(at))
			}
		}
	}
}

func TestPositionsThatTheTextLacks(t *testing.T) {
	m := NewMapper("a𝒜\r\nb", protocol.PositionEncodingKindUTF16)
	for at, want := range map[protocol.Position]int{
		{Character: 2}: 1, {Character: 99}: 5, {Line: 1, Character: 99}: 8, {Line: 99}: 8,
	} {
		if got := m.Offset(at); got != want {
			t.Errorf("%v is at %d, want %d", at, got, want)
		}
	}
}
