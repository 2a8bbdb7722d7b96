package graphio

import (
	"errors"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/modmax/modmax/internal/testkit"
)

// formatted returns a workbook of edges, with formats for the cells from A2 on.
func formatted(formats map[string]string, edit func(*excelize.File), rows ...[]any) string {
	book := excelize.NewFile()
	for i, row := range append([][]any{{"source", "target", "weight"}}, rows...) {
		testkit.Must(0, book.SetSheetRow("Sheet1", "A"+strconv.Itoa(i+1), &row))
	}
	for cell, format := range formats {
		testkit.Must(0, book.SetCellStyle("Sheet1", cell, cell, testkit.Must(book.NewStyle(&excelize.Style{CustomNumFmt: &format}))))
	}
	if edit != nil {
		edit(book)
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

func TestCellsGiveTheirValues(t *testing.T) {
	type formats = map[string]string
	from1904 := func(book *excelize.File) {
		testkit.Must(0, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
	}
	checkReads(t,
		readCase{content: formatted(formats{"C2": "00", "C3": `0 "days"`}, nil, []any{"a", "b", 0.4}, []any{"b", "c", 3}), want: "a~b:0.4 b~c:3"},
		readCase{content: formatted(formats{"C2": "# ?/?", "C3": "[h]:mm"}, nil, []any{"a", "b", 0.5}, []any{"b", "c", 1.5}), want: "a~b:0.5 b~c:1.5"},
		readCase{content: formatted(formats{"A2": "d-mmm", "B2": "d-mmm"}, nil, []any{43891, 44256.5, 1}), want: "2020-03-01~2021-03-01T12:00:00:1"},
		readCase{content: formatted(formats{"A2": "yyyy", "B2": "h:mm"}, from1904, []any{1, 0.25, 1}), want: "06:00:00~1904-01-02:1"},
		readCase{
			content: formatted(formats{"A3": "d-mmm"}, nil, []any{"TP53", "X", 1}, []any{44076, "X", 1}),
			want:    "2020-09-02~X:1 TP53~X:1", notice: "cell A3 holds the date",
		},
		// Ids keep their padding, though a weight has the same value.
		readCase{content: formatted(formats{"A2": "000", "B2": "000"}, nil, []any{7, 8, 7}), want: "007~008:7"},
		readCase{content: formatted(formats{"A2": "000"}, nil, []any{7, 8, 1}, []any{7, 9, 1}), want: "7~8:1 7~9:1", notice: "007 and 7"},
		readCase{content: storedFiles(t, "inputs/hidden-sheet.xlsx")[0], want: "x~y:1", notice: "hidden sheet was passed over"},
	)
	checkRejects(t, "g", Options{},
		formatted(formats{"C3": "d.m"}, nil, []any{"a", "b", 2.25}, []any{"b", "c", 43952}), `:3: the weight "2020-05-01"`,
		testkit.Must(excelize.NewFile().WriteToBuffer()).String(), ": the workbook is empty",
	)
}

func TestASheetIsChosenByNameOrNumber(t *testing.T) {
	content := formatted(nil, func(book *excelize.File) {
		testkit.Must(book.NewSheet("Blank"))
		for _, name := range []string{"Kin", "1"} {
			testkit.Must(book.NewSheet(name))
			testkit.Must(0, book.SetSheetRow(name, "A1", &[]any{"in", name}))
		}
		testkit.Must(0, book.SetSheetVisible("Kin", false))
	}, []any{"a", "b", 2})
	checkReads(t,
		readCase{content: content, want: "a~b:2", notice: `Options.Sheet chooses another sheet: "Kin", "1"`},
		readCase{content: content, want: "Kin~in:1", options: Options{Sheet: "kin"}},
		readCase{content: content, want: "Kin~in:1", options: Options{Sheet: "3"}},
		readCase{content: content, want: "1~in:1", options: Options{Sheet: "1"}},
	)
	checkRejects(t, "g", Options{Sheet: "Blank"},
		content, `: there is no sheet "Blank" with content; the workbook has "Sheet1", "Kin", "1"`)
}

// FuzzSheet gets past the checksums of the archive, which stop most changes to a workbook.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" s="1"><v>7</v></c><c t="s"><v>0</v></c></row>`+
		`<row hidden="1"><c><f>x</f><v>7.0</v></c><c s="2"><v>43891.5</v></c></row><row><c t="inlineStr"><is><t>a</t></is></c><c t="b"><v>1</v></c></row>`, "000")
	f.Fuzz(func(t *testing.T, rows, format string) {
		content := zipped("[Content_Types].xml", "",
			"xl/workbook.xml", `<workbook><sheets><sheet name="s" id="1"/></sheets></workbook>`,
			"xl/_rels/workbook.xml.rels", `<r><Relationship Id="1" Type="/worksheet" Target="a"/>`+
				`<Relationship Type="/styles" Target="b"/><Relationship Type="/sharedStrings" Target="c"/></r>`,
			"xl/a", "<sheetData>"+rows+"</sheetData>",
			"xl/b", `<s><numFmts><numFmt numFmtId="200" formatCode="`+format+`"/></numFmts><cellXfs><xf/><xf numFmtId="200"/><xf numFmtId="14"/></cellXfs></s>`,
			"xl/c", "<sst><si><t>x</t></si></sst>")
		_, err := ReadGraph(strings.NewReader(content), "g", Options{})
		if _, located := errors.AsType[*Error](err); err != nil && !located {
			t.Fatal(err)
		}
	})
}
