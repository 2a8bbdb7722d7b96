package table

import (
	"strconv"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/internal/option"
)

// skipCounts takes a first row that has the numbers of vertices and edges off the table.
func (t *table) skipCounts() {
	if t.content == "" || t.Options.Header != "" || t.konectKind() != "" {
		return
	}
	switch found, sure := opensWithCounts(t.rows, t.head, len(t.content)); {
	case found && sure:
		t.Notice("line %d has the numbers of vertices and edges, and is no edge", t.head[0].Line)
		t.head = t.head[1:]
	case found:
		t.Notice("line %d was read as an edge; if it has the numbers of vertices and edges, pass %s",
			t.head[0].Line, option.With(option.Skip, t.head[0].Line))
	}
}

// opensWithCounts finds a first row "n m" or "n n m" above m edges on the vertices
// from 0 or 1 up to n. sure is false if that row could be an edge among them.
func opensWithCounts(rows delimited.Rows, sample []delimited.Row, size int) (found, sure bool) {
	if len(sample) < 2 {
		return false, false
	}
	first := sample[0].Fields
	if len(first) == 3 && first[0] == first[1] {
		first = first[1:]
	}
	n, _ := strconv.Atoi(first[0])
	m, _ := strconv.Atoi(first[len(first)-1])
	// An edge takes 4 to 64 bytes. That spares most files a reading.
	if len(first) != 2 || n < 2 || m < 2 || 4*m > size || 64*m+4096 < size {
		return false, false
	}
	edges, greatest := 0, 0
	for row, err := range rows {
		if err != nil {
			return false, false
		}
		if row.Line == sample[0].Line {
			continue
		}
		for _, end := range []string{row.Field(0), row.Field(1)} {
			v, err := strconv.Atoi(end)
			if greatest = max(greatest, v); err != nil || v < 0 || v > n || edges >= m {
				return false, false
			}
		}
		edges++
	}
	return edges == m && greatest >= n-1, m > n || len(sample[0].Fields) != len(sample[1].Fields)
}
