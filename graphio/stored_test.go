package graphio

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/modmax/modmax/internal/testkit"
)

// zipped takes names, each followed by its content.
func zipped(members ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for member := range slices.Chunk(members, 2) {
		testkit.Must(testkit.Must(archive.Create(member[0])).Write([]byte(member[1])))
	}
	testkit.Must(0, archive.Close())
	return packed.String()
}

func TestArchivesOfOtherTools(t *testing.T) {
	for _, content := range storedFiles(t, "packed/*") {
		checkReads(t, readCase{content: content, want: named})
		// A tar archive ends in padding.
		if strings.HasSuffix(content, strings.Repeat("\x00", 512)) {
			content = content[:540]
		}
		for end := 10; end < len(content); end++ {
			if input, err := ReadGraph(strings.NewReader(content[:end]), "g", Options{}); err == nil {
				t.Errorf("%q was read as %s", content[:end], describe(input.Graph))
			}
		}
	}
}

func TestTheMemberOfAnArchive(t *testing.T) {
	checkReads(t,
		readCase{content: zipped("a/g.graph", "3 3\n2 3\n1 3\n1 2\n"), want: "1~2:1 1~3:1 2~3:1", notice: `"a/g.graph" was read`},
		readCase{content: zipped("readme.html", "x", "g.npy", array(t, "square-i1")), want: "0~1:2 1~2:1 2~2:3 3"},
	)
	checkRejects(t, "g", Options{},
		zipped("nodes.csv", "a\n", "citation.csv", "a,b\n", "README", "x"), `: the archive has 2 files, "nodes.csv", "citation.csv"`,
		zipped("README", "x"), ": the archive has no data",
		zipped(), ": the archive is empty",
		zipped("e.txt", "a b 1\nb c -1\n"), `:2: in "e.txt": the weight`,
		zipped("e.txt", " \n"), `: in "e.txt": the file is empty`,
		gzipped(gzipped(gzipped(gzipped(gzipped("a b\n"))))), ": it is packed more than 4 times",
		gzipped(gzipped(strings.Repeat("a b\n", 17<<20))), ": it is too large: the limit is 64 MiB",
		"\x28\xb5\x2f\xfd\x00\xa8\x09\x00\x00a", ": the file cannot be unpacked: window size exceeded",
	)
}

func TestOtherKindsOfFileAreNamed(t *testing.T) {
	checkRejects(t, "g.csv", Options{},
		"", ": the file is empty", "\ufeff \r\n", ": the file is empty", "\xff\xfe", ": the file is empty", gzipped("\n"), ": the file is empty",
		storedFiles(t, "inputs/lfs-pointer.csv")[0], ": this is a Git LFS pointer",
		"\n\n<!DOCTYPE html>\n<html>", ": this is an HTML page",
		"MATLAB 5.0 MAT-file, Platform", ": this is a MATLAB file",
		gzipped("X\n\x00\x00\x00\x03"), ": this is an R data file",
		"\x80\x04\x95", ": this is a Python pickle",
		"PAR1\x15\x04", ": this is a Parquet file",
		zipped("[Content_Types].xml", "", "word/document.xml", ""), ": this is a Word document",
		zipped("Project_xml", ""), ": this is a Gephi project",
	)
	checkRejects(t, "g.dta", Options{}, "r\x02\x01\x00\x02\x00", ": this is a Stata file")
	checkReads(t, readCase{content: "PAR1 FEA1\n", want: "FEA1~PAR1:1"}, readCase{content: "<a> <html>\n", want: "<a>~<html>:1"})
}

func TestCodePages(t *testing.T) {
	for page, names := range map[encoding.Encoding]string{
		simplifiedchinese.GBK: "李明,王", traditionalchinese.Big5: "陳大文,林", japanese.ShiftJIS: "田中,さとう",
		japanese.EUCJP: "田中,さとう", korean.EUCKR: "김철수,이", charmap.Windows1251: "Иван,Пётр",
	} {
		checkRejects(t, "g", Options{}, "a,b\n"+testkit.Must(page.NewEncoder().String(names)), ":2: the file is not UTF-8")
	}
	for _, name := range []string{"Conceição", "Jääskeläinen", "Þórður", "O’Brien", "Größe", "Šárka", "à", "m²"} {
		content := testkit.Must(charmap.Windows1252.NewEncoder().String("A " + name + "\n"))
		checkReads(t, readCase{content: content, want: "A~" + name + ":1", notice: "Windows-1252"})
	}
}
