package graphio

import "testing"

const (
	dlPath    = "a~b:2 b~c:1"
	dlTwoMode = "a~x:2 b~y:1 b~z:1"
)

var dlCases = []readCase{
	{content: "DL N = 3\nData:\n0 2 0 2 0\n1 0 1 0\n", want: "1~2:2 2~3:1"},
	{content: "DL\r\nN=3 NM=2\r\nFORMAT = FULLMATRIX DIAGONAL PRESENT\r\nROW LABELS:\r\n\"a\"\r\nb\r\nc\r\nCOLUMN LABELS:\r\na b c\r\n" +
		"LEVEL LABELS:\r\n\"Page 1\" two\r\nDATA:\r\n0 2 0\r\n2 0 1\r\n0 1 0\r\n0 0 9\r\n0 0 0\r\n9 0 0\r\n", want: dlPath, notice: `the first, "Page 1"`},
	{content: "dl n=3 labels embedded data:\nc a b\na 0 0 2\nb 1 2 0\nc 0 0 1\n", want: dlPath},
	{content: "dl n=3, diagonal=absent\nlabels:a,b,c\ndata:\n2 0\n2 1\n0 1\n", want: dlPath},
	{content: "dl n=3 format=lowerhalf\nlabels:\na b c\ndata:\n0\n2 0\n0 1 0\n", want: dlPath},
	{content: "dl n=3 format=lowerhalf diagonal absent labels embedded\ndata:\na b c\na\nb 2\nc 0 1\n", want: dlPath},
	{content: "dl n=3 format=upperhalf diagonal=absent\nlabels:\na b c\ndata:\n2 0\n1\n", want: dlPath},
	{content: "dl n=3 format=edgelist1\nlabels:\na,b,c\ndata:\n1 2 2\n2 3\n", want: dlPath},
	{content: "dl n=4 format=edgelist1\nlabels embedded:\ndata:\na b 2\nB c 1\n", want: "4 " + dlPath, notice: "only in case"},
	{content: "dl n=3 nm=2 format=el1\ndata:\n1 2\n!\n2 3\n", want: "1~2:1 3", notice: "only the first"},
	{content: "dl n=3 format=nodelist1 labels embedded data:\n'a b' n data\nn 'a b'\ndata\n", want: "a b~data:1 a b~n:1"},
	{content: "dl nr=2 nc=3\nrow labels:\na b\ncol labels:\nx y z\ndata:\n2 0 0\n0 1 1\n", want: dlTwoMode},
	{content: "dl nr=2, nc=3 format=edgelist2 labels embedded\ndata:\na x 2\nb y 1\nb z 1\n", want: dlTwoMode},
	{content: "dl nr=2 nc=2 format=nodelist2\ndata:\n1 1 2\n2 2\n", want: "column:1~row:1:1 column:2~row:1:1 column:2~row:2:1"},
	{content: "dl nr=2 nc=2 labels embedded\ndata:\nx y\na 1 0\nb 0 1\n", want: "a~x:1 b~y:1"},
	{content: "dl n\nn format\n", want: "dl~n:1 format~n:1"},
}

func dlSamples() (contents []string) {
	for _, c := range dlCases {
		contents = append(contents, c.content)
	}
	return contents
}

func TestDL(t *testing.T) {
	checkReads(t, dlCases...)
	checkRejects(t, "g", Options{},
		"dl n=2\ndata:\n0 1\n1\n", ":4: the matrix of 2 by 2 ends early",
		"dl n=2\ndata:\n0 1\n1 0\n1\n", ":5: the matrix of 2 by 2 is complete",
		"dl n=2 format=edgelist1\ndata:\n1 2 1e38\n", ":3: ",
		"dl n=3\nlabels:\na b\ndata:\n", ":4: 3 labels are needed",
		"dl n=2\nlabels:\nAnna Berg, Bo\ndata:\n", ":3: expected a keyword",
		"dl n=2 format=edgelist1\ndata:\n1 3\n", ":3: expected a vertex from 1 to 2",
		"dl n=2 format=edgelist1 labels embedded\ndata:\na b\nb c\n", `:4: 2 labels are declared, but "c"`,
		"dl n=2 labels embedded\ndata:\na b\na 0 1\nc 1 0\n", ":2: the rows of this matrix have only some",
		"dl n=2 format=blockmatrix\ndata:\n", `:1: the DL format "blockmatrix" cannot be read`,
	)
}
