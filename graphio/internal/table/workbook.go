package table

import (
	"errors"

	"github.com/modmax/modmax/graphio/internal/delimited"
	"github.com/modmax/modmax/graphio/internal/network"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/xlsx"
)

func ReadWorkbook(file *source.File, b *network.Builder) error {
	if file.Workbook == nil {
		return errors.New("this is not an xlsx workbook")
	}
	chosen, notices := xlsx.Choose(file.Workbook, func(row delimited.Row) bool { return findHeader([]delimited.Row{row}, b.Options) == 0 })
	b.Notices = append(b.Notices, notices...)
	if isMatrix, err := wantsMatrix(chosen.All, b); err != nil {
		return err
	} else if isMatrix {
		return readMatrixRows(chosen.All, b)
	}
	layout, err := chooseColumns(delimited.Sample(chosen.All, delimited.SampledRows), nil, b)
	if err != nil {
		return err
	}
	return readEdges(chosen.All, layout, b)
}
