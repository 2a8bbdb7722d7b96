package graphio

import (
	"strings"
	"testing"
)

func TestATriangleIsReadRowByRow(t *testing.T) {
	options := Options{Format: Triangle, Negative: KeepNegative}
	const want = "1~2:3 1~4:1.5 2~3:2 3~4:7"
	checkReads(t,
		readCase{content: "4\n3 0 1.5\n2 0\n7\n", want: want, options: options},
		readCase{content: "\r\n 4 3\t0\r\n\r\n1.5 2 0 7", want: want, options: options},
		readCase{content: "3\n0 2\n0\n", want: "1~3:2 2", options: options},
		readCase{content: "1\n", want: "1", notice: "no edges", options: options},
	)
	input, err := ReadGraph(strings.NewReader("3 -4 5 0"), "g", options)
	if err != nil {
		t.Fatal(err)
	}
	if _, weights, _ := input.Graph.Arcs(0); weights[0] != -4 || weights[1] != 5 {
		t.Errorf("the first row is %v", weights)
	}
}

func TestFaultsOfATriangleNameTheirLines(t *testing.T) {
	checkRejects(t, "g", Options{Format: Triangle},
		"4\n1 2 3\n4 5\n\n", ":3: a triangle for n = 4 has 6 entries, but only 5 follow",
		"3\n1 2\n3\n4\n5\n", `:4: a triangle for n = 3 has 3 entries, but more follow, from "4" on`,
		"3\n1 2\nx\n", `:3: the entry "x" of the matrix is not a number`,
		"3\n1 inf\n1\n", `:2: the weight "inf" is not a finite number`,
		"3\n1 2\n-1\n", `:3: the weight "-1" is negative`,
		"\n2.5\n1\n", ":2: expected the number of vertices",
		"2000000000\n1\n", ":1: 2000000000 vertices are declared",
	)
}

func TestATriangleIsNeverGuessed(t *testing.T) {
	for _, name := range []string{"g", "g.txt", "g.triangle"} {
		input, err := ReadGraph(strings.NewReader("4\n3 1 2\n2 5\n7\n"), name, Options{})
		if err == nil && input.Format == Triangle {
			t.Errorf("%s was read as a triangle", name)
		}
	}
}
