package graphio

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/modmax/modmax/internal/testkit"
)

const (
	shuffledPath = "2 1\n1 0\n0 3\n"
	namedPath    = "a b\nb c\nc d\n"
	labelledPath = `graph [ node [ id 7 label "a" side "x" ] node [ id 8 label "b" side "y" ] node [ id 9 label "c" side "x" ] ]`
)

func TestLayoutsOfAPartition(t *testing.T) {
	alone := PartitionOptions{MissingAlone: true}
	for _, c := range []struct {
		graph, partition, want string
		options                PartitionOptions
	}{
		{graph: shuffledPath, partition: "5\n5\n5\n9\n", want: "[0 0 0 1]"},
		{graph: shuffledPath, partition: "x\n9\n5\n5\n5\n", want: "[0 0 1 0]"},
		{graph: shuffledPath, partition: "9 5 5 5\n", want: "[0 0 1 0]"},
		{graph: shuffledPath, partition: "[9, 5, 5, 5]", want: "[0 0 1 0]"},
		{graph: shuffledPath, partition: "*Vertices 4\n9\n5\n5\n5\n", want: "[0 0 1 0]"},
		{graph: shuffledPath, partition: "0 1\n2 3\n", want: "[0 1 1 0]"},
		{graph: shuffledPath, partition: "0 1\n2 3\n", options: alone, want: "[0 1 1 0]"},
		{graph: shuffledPath, partition: "0 1\n", options: alone, want: "pass PartitionOptions.Layout"},
		{graph: shuffledPath, partition: strings.Repeat("5\n", 99), want: "p:5: there are more labels"},
		{graph: shuffledPath, partition: "5\n5\n5\n", want: "p:3: there are 3 labels"},
		{graph: namedPath, partition: "5\n5\n5\n9\n", want: "p:1: labels alone are ambiguous"},
		{graph: "1 2\n2 4\n", partition: "5\n5\n9\n", want: "ambiguous"},
		{graph: namedPath, partition: "a,b,d\nc\n", want: "[0 0 1 0]"},
		{graph: namedPath, partition: "a b d\n", want: "PartitionOptions.MissingAlone"},
		{graph: namedPath, partition: "a 1\nb 1\n", options: alone, want: "[0 0 1 2]"},
		{graph: namedPath, partition: `[["a", "d"], ["b", "c"]]`, want: "[0 1 1 0]"},
		{graph: namedPath, partition: `{"left": ["a", "d"], "right": ["b", "c"]}`, want: "[0 1 1 0]"},
		{graph: namedPath, partition: `[{"id": "a", "group": 1}, {"id": "d", "group": 1}]`, options: alone, want: "[0 1 2 0]"},
		{graph: labelledPath, partition: "1\n2\n2\n", want: "[1 0 0]"},
		{graph: labelledPath, partition: "7 1\n8 1\n9 2\n", want: "[0 0 1]"},
		{graph: labelledPath, partition: labelledPath, options: PartitionOptions{Column: "Side"}, want: "[0 1 0]"},
		{graph: labelledPath, partition: labelledPath, want: `can choose from "label", "side"`},
	} {
		input := testkit.Must(ReadGraph(strings.NewReader(c.graph), "g", Options{}))
		p, err := input.ReadPartition(strings.NewReader(c.partition), "p", c.options)
		if got := fmt.Sprint(p.Canonical(), err); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.partition, got, c.want)
		}
	}
}

func TestPartitionsWithoutAGraph(t *testing.T) {
	for _, same := range [][2]string{
		{"a\t1\nb\t1\nc\t2\n", "Id,Label,modularity_class\nc,C,0\nb,B,5\na,A,5\n"},
		{"0\n0\n1\n", "3 x\n1 y\n2 y\n"},
		{"a b c\nd\n", `{"partition": {"d": 0, "a": 1, "b": 1, "c": 1}}`},
		{"[0, 0, 1]", "*Vertices 3\n2\n2\n1\n"},
	} {
		_, pair, err := ReadPartitions([]io.Reader{strings.NewReader(same[0]), strings.NewReader(same[1])}, same[:], PartitionOptions{})
		if err != nil || pair[0].Count() != 2 || fmt.Sprint(pair[0].Canonical()) != fmt.Sprint(pair[1].Canonical()) {
			t.Errorf("%q: got %v, %v", same, pair, err)
		}
	}
}
