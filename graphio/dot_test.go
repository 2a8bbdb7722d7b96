package graphio

import (
	"strings"
	"testing"
)

func TestDOTFollowsItsSpecification(t *testing.T) {
	const labelled = `graph { node [label="\N"]; 1 [label=a]; 1 -- 2 }`
	checkReads(t,
		readCase{content: "strict graph { a -- b [weight=2]; b -- a [weight=5]; edge [weight=9]; a -- b; a -- c }", want: "a~b:5 a~c:9"},
		readCase{content: "strict digraph { a -> b [weight=2]; b -> a [weight=5]; a -> b [weight=1] }", want: "a~b:6", notice: "direction"},
		readCase{content: "graph { a -- b [weight=2]; a -- b [weight=5] }", want: "a~b:7"},
		readCase{content: "graph { \"a\" /* * */ + \"x\" -- <b> -- \"b\\\n\" -- <<i>c</i>> }", want: "<i>c</i>~b:1 ax~b:1 b~b:1"},
		readCase{content: `graph { "a\\" -- "\"\n" -- "node" -- -1.5 -- é:p:ne }`, want: `"\n~a\\:1 "\n~node:1 -1.5~node:1 -1.5~é:1`},
		readCase{content: "GRAPH { x = y; {a b a} -- {c {d}} -- {} -- e, f [color=red][weight=2;] }", want: "a~c:2 a~d:2 b~c:2 b~d:2 e f"},
		readCase{content: "graph { subgraph s { edge [weight=3]; a } b; z -- subgraph s { c -- d } }", want: "a~z:1 b c~d:3 c~z:1 d~z:1"},
		readCase{content: "graph { a } graph { b }", want: "a", notice: "only the first"},
		readCase{content: labelled, want: "1~2:1", notice: "Options.Names label"},
		readCase{content: labelled, want: "2~a:1", options: Options{Names: "label"}},
	)
}

func TestFaultsInDOTNameTheirLines(t *testing.T) {
	checkRejects(t, "g", Options{Format: DOT},
		"graph {\na -> b }", ":2: this is not valid DOT: -> needs",
		"graph {\n1a -- b }", `:2: this is not valid DOT: "1a" is no number`,
		"graph {\n\"a\" + b }", ":2: this is not valid DOT",
		"graph {\n\"a\n\n}", ":2: a quotation mark is never closed",
		"graph {\n/* a\n}", ":2: a comment is never closed",
		"graph {\na -- b\n", ":3: the file is cut short",
		"graph {\na -- \"\" }", ":2: a node has an empty name",
		"graph {\nedge [weight=x]\na -- b }", `:2: the weight "x"`,
		"graph { a }\nb", ":2: this is not valid DOT",
		"graph "+strings.Repeat("{", 300), ":1: values are nested",
	)
}
