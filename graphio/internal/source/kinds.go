package source

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// kind is a kind of file that is known, but not read.
type kind struct {
	what, advice string
	// marks are the ways in which it begins, and extensions name the files without one.
	marks, extensions []string
}

const (
	toCSV      = "save the table as .csv"
	toWorkbook = "save it as .xlsx or .csv"
	toGraphML  = "export the graph as GraphML"
	toUnpack   = "unpack it"
	toFindData = "pass the graph's data, such as an edge list"
	fromR      = "in R, save a table with write.csv, or an igraph graph with write_graph as GraphML"
	fromPython = "in Python, save a graph as GraphML, a matrix with numpy.save or scipy.sparse.save_npz, or a table as .csv"
	fromMatlab = "save the matrix with writematrix as .csv, or load it in SciPy and save it with scipy.io.mmwrite"
)

// Each mark has a byte that text lacks, or is too long to be the name of a vertex.
var binaryKinds = []kind{
	{"a MATLAB file", fromMatlab, []string{"MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"}, []string{".mat"}},
	{"an HDF5 file, such as .h5ad or .loom", "save its matrix with scipy.sparse.save_npz or as Matrix Market", []string{"\x89HDF\r\n\x1a\n"}, []string{".h5", ".h5ad", ".hdf5"}},
	{"a NetCDF file", toCSV, []string{"CDF\x01", "CDF\x02"}, nil},
	{"an R data file", fromR, []string{"RDX2\nX\n", "RDX3\nX\n", "RDA2\nA\n", "RDA3\nA\n", "X\n\x00\x00\x00"}, []string{".rds", ".rda", ".rdata"}},
	{"a Python pickle", fromPython, []string{"\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"}, []string{".pkl", ".pickle", ".gpickle", ".joblib"}},
	{"a Parquet file", toCSV, []string{"PAR1\x15"}, []string{".parquet"}},
	{"a Feather or Arrow file", toCSV, []string{"ARROW1\x00\x00", "FEA1\x00"}, []string{".feather", ".arrow"}},
	{"an Avro or ORC file", toCSV, []string{"Obj\x01"}, []string{".avro", ".orc"}},
	{"an SQLite database", toCSV, []string{"SQLite format 3\x00"}, nil},
	{"a database", toCSV, []string{"\x00\x01\x00\x00Standard "}, []string{".db", ".duckdb", ".dbf"}},
	{"a Stata file", toCSV, []string{"<stata_dta>"}, []string{".dta"}},
	{"an SPSS file", toCSV, []string{"$FL2@(#)", "$FL3@(#)"}, []string{".sav", ".zsav"}},
	{"a SAS file", toCSV, []string{"HEADER RECORD*******LIB"}, []string{".sas7bdat"}},
	{"a graph-tool file", toGraphML, []string{"\xe2\x9b\xbe gt"}, []string{".gt"}},
	{"a binary UCINET file", "export it as a DL file", nil, []string{".##h", ".##d"}},
	{"a shapefile", "save its edges as .csv", []string{"\x00\x00\x27\x0a"}, nil},
	{"an old or encrypted Excel workbook (.xls), or another old Office file", toWorkbook, []string{"\xd0\xcf\x11\xe0"}, nil},
	{"a 7z archive", toUnpack, []string{"7z\xbc\xaf\x27\x1c"}, nil},
	{"a rar archive", toUnpack, []string{"Rar!\x1a\x07"}, nil},
	{"packed by lz4", toUnpack, []string{"\x04\x22\x4d\x18"}, nil},
	{"packed by compress, lzip, lzma or Snappy", toUnpack, []string{"\x1f\x9d", "LZIP\x01", "\x5d\x00\x00", "\xff\x06\x00\x00sNaPpY"}, nil},
	{"a tar archive of an old kind, or an empty one", toUnpack, nil, []string{".tar", ".tgz"}},
	{"a PDF document", toFindData, []string{"%PDF-1.", "%PDF-2."}, nil},
	{"a PostScript or RTF document", toFindData, []string{"%!PS-Adobe", `{\rtf1`}, nil},
	{"an image", toFindData, []string{"\x89PNG", "\xff\xd8\xff", "GIF87a", "GIF89a", "II*\x00", "MM\x00*"}, []string{".bmp", ".webp", ".heic"}},
	{"a program", toFindData, []string{"\x7fELF", "\xcf\xfa\xed\xfe"}, []string{".exe"}},
}

func (k kind) refusal() error { return fmt.Errorf("this is %s; %s", k.what, k.advice) }

// refuse names the first of the kinds that fits.
func refuse(kinds []kind, fits func(kind) bool) error {
	if at := slices.IndexFunc(kinds, fits); at >= 0 {
		return kinds[at].refusal()
	}
	return nil
}

// refuseBinary trusts an extension only for what is not text, since a table may well be
// named matrix.mat.
func refuseBinary(head, extension string) error {
	opens := func(mark string) bool { return strings.HasPrefix(head, mark) }
	err := refuse(binaryKinds, func(k kind) bool { return slices.ContainsFunc(k.marks, opens) })
	if err != nil || !strings.Contains(head, "\x00") || opens("\xff\xfe") || opens("\xfe\xff") {
		return err
	}
	return refuse(binaryKinds, func(k kind) bool { return slices.Contains(k.extensions, extension) })
}

// The marks of these are patterns.
var textKinds = []kind{
	{"a Git LFS pointer, not the file", "fetch the file with git lfs pull, or download it", []string{`version https://(git-lfs|hawser)\.github\.com/spec/`}, nil},
	{"a git-annex pointer, not the file", "fetch the file with git annex get", []string{`(/annex|(\.\./)*\.git/annex)/objects/\S+$`}, nil},
	{"an HTML page", "if it came in place of a download, fetch the raw file", []string{markup + `(!doctype\s+html|html|head|body)[\s>]`}, nil},
	{"an image", toFindData, []string{markup + `(!doctype\s+)?svg[\s>]`}, nil},
	{"an Excel 2003 XML workbook", toWorkbook, []string{markup + `workbook\s`}, nil},
	{"a Cytoscape XGMML file", toGraphML, []string{markup + `graph\s[^>]*xgmml`}, nil},
	{"a Jupyter notebook", toFindData, []string{`\{\s*"cells"\s*:\s*\[\s*\{\s*"(cell_type|attachments)"`}, nil},
	{"an Octave file", fromMatlab, []string{`# Created by Octave.*\s+# name: .*\s+# type: sparse`}, nil},
	{"a Python pickle", fromPython, []string{`(ccopy_reg\n_reconstructor|\([dl]p[01])\n`}, nil},
	{"a Tulip, LEDA, GDF or VNA file", toGraphML, []string{`\(tlp\s+"`, `LEDA\.GRAPH\s`, `nodedef>`, `\*(node|tie) (data|properties)\s`}, nil},
	{"a graph6 or sparse6 file", toGraphML, []string{`>>(di)?(graph|sparse)6<<`}, nil},
}

const markup = `(?s:<\?[^>]*>\s*|<!--.*?-->\s*)*<`

// Compiling these at start would slow every command.
var textMarks = sync.OnceValue(func() (patterns []*regexp.Regexp) {
	for _, k := range textKinds {
		patterns = append(patterns, regexp.MustCompile(`(?i)^(`+strings.Join(k.marks, "|")+`)`))
	}
	return patterns
})

func refuseText(opening string) error {
	if opening == "" || opening[0] >= '0' && opening[0] <= '9' {
		return nil
	}
	for i, pattern := range textMarks() {
		if pattern.MatchString(opening) {
			return textKinds[i].refusal()
		}
	}
	return nil
}

// The marks of these are patterns for the name of a member.
var zipKinds = []kind{
	{"a binary Excel workbook (.xlsb)", toWorkbook, []string{"xl/workbook.bin"}, nil},
	{"a Word document", toCSV, []string{"word/document.xml"}, nil},
	{"a PowerPoint presentation", toFindData, []string{"ppt/presentation.xml"}, nil},
	{"an OpenDocument file, such as .ods", toWorkbook, []string{"META-INF/manifest.xml"}, []string{".ods", ".odt"}},
	{"a Numbers document", toWorkbook, []string{"Index/Document.iwa"}, []string{".numbers"}},
	{"a Gephi project", "export the graph as GEXF", []string{"Project_xml"}, []string{".gephi"}},
	{"a Cytoscape session", toGraphML, []string{"CytoscapeSession*/*", "CytoscapeSession*/*/*"}, []string{".cys"}},
	{"a PyTorch file", fromPython, []string{"*/data.pkl"}, nil},
}

func refuseZip(members []string, extension string) error {
	hasMember := func(pattern string) bool {
		return slices.ContainsFunc(members, func(member string) bool {
			matches, _ := path.Match(pattern, member)
			return matches
		})
	}
	return refuse(zipKinds, func(k kind) bool {
		return slices.Contains(k.extensions, extension) || slices.ContainsFunc(k.marks, hasMember)
	})
}
