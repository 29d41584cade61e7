package plain

import "strings"

// Table gives a printable line for each row, with the columns aligned. A cell wider than
// widest does not widen its column. style may add to a cell what takes no room.
func Table(rows [][]string, widest int, style func(cell string) string) []string {
	widths := map[int]int{}
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], min(Width(Printable(cell)), widest))
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		for column, cell := range row {
			cell = Printable(cell)
			lines[i] += style(cell) + strings.Repeat(" ", max(widths[column]-Width(cell), 0)+2)
		}
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return lines
}
