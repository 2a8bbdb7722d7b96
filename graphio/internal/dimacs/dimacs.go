// Package dimacs reads the graphs of the DIMACS challenges.
package dimacs

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/text"
)

// mostFields is the length of an edge with a weight.
const mostFields = 4

// Read fills b.
func Read(content string, b *network.Builder) error {
	problemLine, declared, found := 0, 0, 0
	b.Weight = "the fourth field"
	for number, line := range text.Lines(content) {
		row := delimited.Row{Fields: text.FirstFields(line, mostFields+1)}
		var err error
		switch kind := strings.ToLower(row.Field(0)); {
		case kind == "" || kind[0] == 'c' || kind == "n" || kind == "v":
		case kind == "p" && problemLine == 0:
			problemLine = number
			if declared, err = text.ParseCount(number, row.Field(3), "edges"); err == nil {
				err = b.NumberVertices(number, row.Field(2))
			}
		case (kind == "e" || kind == "a") && problemLine != 0 && len(row.Fields) <= mostFields:
			found++
			b.Directed = b.Directed || kind == "a"
			err = b.NumberedEdge(number, row.Field(1), row.Field(2), row.Field(3))
		default:
			err = text.Faultf(number, "expected one line \"p edge N M\" and then lines \"e U V\", but found %s", text.Quote(line))
		}
		if err != nil {
			return err
		}
	}
	if problemLine == 0 {
		return text.Faultf(1, "the line \"p edge N M\" is missing")
	}
	// Some files list each edge in both directions, and count it once.
	if found == 2*declared {
		return nil
	}
	return text.CheckCount(problemLine, declared, found, "edges")
}
