package graphio

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// A comment at the end sends a file down the general path.
func TestTheParallelReaderAgreesWithTheGeneralOne(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
		delimiter, end, weighted := pick(" ", "\t", ",", ";"), pick("\n", "\r\n", "\r", " \n", "\n\n"), seed%2 == 0
		lines, span := 1+random.IntN(50), []int{9, 500, 999_999_999}[seed%3]
		if seed < 6 {
			lines = 40_000
		}
		var file strings.Builder
		file.WriteString(pick("", "# graph"+end, strings.Join([]string{"from", "to", "weight"}, delimiter)+end))
		for range lines {
			fmt.Fprint(&file, random.IntN(span), delimiter, random.IntN(span))
			if weighted {
				file.WriteString(delimiter + pick("1", "2.5", "1e-3", "7"))
			}
			file.WriteString(end)
		}
		file.WriteString(pick("", "", "", "007"+delimiter+"7\n", "1"+delimiter+"2"+delimiter+"0\n", "1"+delimiter+"2"+delimiter+"-1\n", "5\n"))
		fast, fastErr := ReadGraph(strings.NewReader(file.String()), "g", Options{})
		general, generalErr := ReadGraph(strings.NewReader(file.String()+"#\n"), "g", Options{})
		if !reflect.DeepEqual(fast, general) || !reflect.DeepEqual(fastErr, generalErr) {
			t.Errorf("seed %d: the readings differ; their errors are %v and %v", seed, fastErr, generalErr)
		}
	}
}
