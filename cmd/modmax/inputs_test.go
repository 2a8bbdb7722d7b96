package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

const inputsFolder = "../../graphio/testdata/inputs"

// untidyInputs have a command, in which the second word is a file of inputsFolder, and
// patterns for what it prints. The output of detect is reduced to vertices/edges/weight.
var untidyInputs = [][]string{
	{"detect out.two-mode", `^6/5/5 0 loops`, "two-mode"},
	{"detect time-first.tsv", `^6/7/7 `, "column 1 looks like times"},
	{"detect time-first-header.csv", `^6/7/7 `, `2 "i": source, 3 "j": target`},
	{"detect time-third-small.edges", `^4/4/4 `, "column 3 looks like times"},
	{"detect id-column.csv", `^6/7/14 `},
	{"detect index-column.csv", `^6/7/7 `},
	{"detect edge-table-no-ends.csv", `^6/7/14 `},
	{"detect header-from-url.csv", `^6/7/7 `},
	{"detect header-pandas-numbers.csv", `^6/7/14 `},
	{"detect title-no-header.tsv", `^6/7/14 `, "title"},
	{"detect two-mode-two-columns.csv", `^6/5/5 `},
	{"detect adjacency-list.txt", `^6/7/7 `},
	{"detect matrix-last-digit.txt", `^6/7/7\.4 6 loops`, "rounding"},
	{"detect float-ids.csv", `^4/4/4 `, `2\.0 was taken for 2`},
	{"detect na-vertex.csv", `^5/2/2 `, "missing value"},
	{"detect nbsp-name.csv", "differ only in a no-break space"},
	{"score graph-for-partitions.csv partition-float-label.csv", `^0\.4636479`},
	{"detect lfs-pointer.csv", "^status 2", "this is a Git LFS pointer"},
	{"detect empty.csv", "^status 2", "the file is empty"},
	{"detect contacts-five-columns.dat", `^6/7/7 `},
	{"detect contacts-five-columns.dat --unweighted", `^6/7/7 `},
	{"detect contacts-five-columns.dat --source 2 --target 3", `^6/7/7 `},
	{"detect relation-in-middle.txt", `^6/7/7 `},
	{"detect relation-in-middle.txt --unweighted", `^6/7/7 `},
	{"detect ragged-adjacency.lst", `^5/7/7 `},
	{"detect ragged-adjacency.lst --unweighted", `^5/7/7 `},
	{"detect hash-header.tsv", `^6/7/7 `, `"combined_score" were not used`},
	{"detect hash-header.tsv --weight combined_score", `^6/7/14 `},
	{"detect row-names.csv", `^6/7/7 `},
	{"detect matrix-r-default-names.csv", `^6/7/14 `},
	{"detect matrix-nan-diagonal.txt", `^6/7/14 `, "diagonal"},
	{"detect json-nan-attribute.json", `^2/1/1 `},
	{"detect weight-and-time.edges", `^6/7/28 `},
	{"score graph-for-partitions.csv partition-pandas-series.csv", `^0\.4636479`},
	{"score graph-for-partitions.csv partition-leiden-column.csv", `^0\.4636479`},
	{"detect packed.zip", `^6/7/14 `},
	{"detect packed.csv.xz", `^6/7/14 `},
	{"detect packed.tar.bz2", `^6/7/14 `},
	{"detect matrix.npy", `^6/7/14 `},
	{"detect ucinet.dl", `^3/2/2 `},
	{"detect two-mode.csv", `^7/7/7 `},
	{"detect gbk.csv", "^status 2", "not UTF-8.*save it as UTF-8"},
	{"detect named.cyjs", `^6/7/14 `, "--names name "},
	{"convert named.cyjs - --names name", "^ash\tbirch\t2.5\n"},
	{"solve own-data.gexf -o OUT.gexf", `defaultedgetype="directed"`, `id="n1" label="ash"`, `value="law"`, `<viz:position x="1" y="2"`,
		`source="n2" target="n1"`, `title="community"`},
	{"solve own-data.gexf -o OUT.graphml", `edgedefault="directed"`, `<node id="n1"`, ">law<", `source="n2" target="n1"`, `attr.name="community"`},
	{"solve repeated-labels.gexf -o OUT.gexf", `(?s)label="ash".*label="ash".*label="cedar"`},
	{"convert padded-weights.xlsx -", `(?s)\t2\.4\n.*\t0\.4\n.*\t12\.4\n`},
	{"convert date-names.xlsx -", "4 vertices", "2020-03-01", "2021-03-01"},
	{"convert mixed-format-names.xlsx -", "3 vertices, 3 edges"},
	{"convert dynamic-weight.gexf -", "^a\tb\t9\nb\tc\t5\n"},
	{"convert strict.dot -", "^a\tb\t5\nb\tc\t1\n"},
	{"convert graphology-id.json -", "^0\t1\t1\n2\t2\t0\n"},
	{"convert jgf-weight.json -", "^a\tb\t3\n", "direction"},
	{"convert networkx-nan.json -", "3 vertices, 2 edges"},
	{"convert ampersand.csv OUT.net", `"R&D"`, `"José"`},
	{"convert ampersand.csv OUT.gml", `"Jos&#233;"`},
	{"convert yed-labels.graphml -", "^n0\tn1\n", "--names label "},
	{"convert yed-labels.graphml - --names label", "^ash\tbirch\nbirch\tcedar\n"},
	{"convert concatenation.dot -", "^ax\tb\nb\tc\n"},
	{"convert negative-list.net -", "^1\t2\n1\t3\n"},
	{"convert hidden-sheet.xlsx -", "^x\ty\n", "hidden"},
	{"detect infomap-bipartite.net", `^6/5/8 `, "3 and 3 vertices"},
	{"detect graph-on-second-sheet.xlsx", "^status 2", `sheet "Sites", and --sheet chooses another sheet: "Web"`},
	{"detect graph-on-second-sheet.xlsx --format biadjacency", `--sheet chooses another sheet: "Web"`},
	{"detect graph-on-second-sheet.xlsx --sheet Web", `^12/12/12 `},
	{"detect two-mode.csv --sheet Web", "--sheet has no effect"},
	{"detect survey-wide.csv", "^status 2", "--source and --target", `4 "Plant": "elm", "fir", "cedar", \.\.\.\n`,
		`6 "Latin_name": .*\n$`},
	{"detect survey-wide.csv --source Plant --target Latin_name", `^11/22/22 `},
	{"detect node-layer-node-layer.edges", "^status 2", `2: "1", "2", "3"`, "--source 1 --target 3 --weight 5 "},
	{"detect node-layer-node-layer.edges --source 1 --target 3 --weight 5", `^16/74/671 `},
	{"detect table-of-vertices.csv", "^status 2", "table of vertices"},
	{"detect sorted-by-weight.csv", `^12/18/123 `, "column 3 never falls"},
	{"detect weights-count-up.csv", `^11/14/14 `, `"frequency" was not used`},
	{"detect weights-count-up.csv --weight frequency", `^11/14/105 `},
	{"detect mostly-zero-column.edges", "^status 2", "column 4 stands apart", "--source 1 --target 2 --unweighted"},
	{"detect mostly-zero-column.edges --unweighted", `^29/40/40 `},
	{"inspect sign-column.csv --negative signed", "12 vertices, 16 edges", `Weights +-1 to 1, 16 in all`},
	{"detect score-is-last-of-many.tsv", `^11/12/12 `, `"combined_score" were not used`},
	{"detect score-is-last-of-many.tsv --weight combined_score", `^11/12/8.055 `},
	{"detect all-pairs-with-tie-column.csv", "^status 2", "all pairs are listed", "--source 1 --target 2 --weight 3 "},
	{"detect all-pairs-with-tie-column.csv --weight help_tie", `^7/14/17 `},
	{"detect survey-rows-without-visitor.csv --source Plant --target Latin_name --bipartite", `^10/16/16 `,
		"rows have a missing value for an end, first on line 7"},
	{"detect matrix-with-na.csv", `^7/13/13 `, "6 entries are missing"},
	{"detect signed-matrix-total-row.csv --negative signed", `^5/10/5.18 `, `the row "Total" has the totals`},
	{"detect matrix-two-label-columns.txt", `^8/16/16 `, "column 2 names the vertices"},
	{"detect nominations.csv", `^14/29/29 `, "adjacency list"},
	{"detect nominations.csv --format adjlist", `^14/29/29 `, "read as a header"},
}

// outcome returns the result of a command, then its messages, then the file that it wrote.
func outcome(t *testing.T, command string) string {
	arguments, written := strings.Fields(command), ""
	for i, word := range arguments {
		if strings.HasPrefix(word, "OUT") {
			written = filepath.Join(t.TempDir(), word)
			arguments[i] = written
		} else if strings.Contains(word, ".") {
			arguments[i] = filepath.Join(inputsFolder, word)
		}
	}
	if arguments[0] == "detect" {
		arguments = append(arguments, "--json")
	}
	var stdout, stderr bytes.Buffer
	if status := run(t.Context(), arguments, nil, &stdout, &stderr); status != 0 {
		return fmt.Sprintf("status %d\n%s", status, &stderr)
	}
	result := stdout.String()
	if arguments[0] == "detect" {
		var report struct {
			Vertices, Edges, Loops int
			Weight                 float64 `json:"total_weight"`
		}
		testkit.Must(0, json.Unmarshal(stdout.Bytes(), &report))
		result = fmt.Sprintf("%d/%d/%.9g %d loops\n", report.Vertices, report.Edges, report.Weight, report.Loops)
	}
	result += stderr.String()
	if written != "" {
		result += string(testkit.Must(os.ReadFile(written)))
	}
	return result
}

func TestUntidyFilesGiveTheGraphThatWasMeant(t *testing.T) {
	for _, c := range untidyInputs {
		got := outcome(t, c[0])
		if strings.Contains(got, "Options.") {
			t.Errorf("%s: advice in the words of the library in\n%s", c[0], got)
		}
		for _, pattern := range c[1:] {
			if !regexp.MustCompile(pattern).MatchString(got) {
				t.Errorf("%s: no %q in\n%s", c[0], pattern, got)
			}
		}
	}
	for _, file := range testkit.Must(os.ReadDir(inputsFolder)) {
		if !slices.ContainsFunc(untidyInputs, func(c []string) bool { return slices.Contains(strings.Fields(c[0]), file.Name()) }) {
			t.Errorf("%s has no test", file.Name())
		}
	}
}
