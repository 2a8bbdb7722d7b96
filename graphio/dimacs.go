package graphio

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/table"
	"github.com/modmax/modmax/graphio/internal/text"
)

func readDIMACS(file *source, b *builder) error {
	problemLine, declared, found := 0, 0, 0
	b.input.Weight = "the fourth field"
	for number, line := range text.Lines(file.text) {
		row := table.Row{Fields: strings.Fields(line)}
		var err error
		switch kind := strings.ToLower(row.Field(0)); {
		case kind == "" || kind[0] == 'c' || kind == "n" || kind == "v":
		case kind == "p" && problemLine == 0:
			problemLine = number
			if declared, err = parseCount(number, row.Field(3), "edges"); err == nil {
				err = b.numberVertices(number, row.Field(2))
			}
		case (kind == "e" || kind == "a") && problemLine != 0 && len(row.Fields) <= 4:
			found++
			b.directed = b.directed || kind == "a"
			err = b.numberedEdge(number, row.Field(1), row.Field(2), row.Field(3))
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
	return checkCount(problemLine, declared, found, "edges")
}
