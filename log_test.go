package modmax_test

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
)

func TestTheLogOfAProofFollowsItsValueAndItsBound(t *testing.T) {
	t.Parallel()
	g := testkit.Must(instances.Load("dolphins"))
	var log strings.Builder
	reports := 0
	options := modmax.Options{Log: &log, Progress: func(modmax.Progress) { reports++ }}
	r := testkit.Must(modmax.Prove(t.Context(), g, graph.Singletons(g.Vertices()), options))
	silent := testkit.Must(modmax.Prove(t.Context(), g, graph.Singletons(g.Vertices()), modmax.Options{}))
	if !reflect.DeepEqual(r, silent) || reports == 0 {
		t.Errorf("the log has changed the result, or has left %d reports of progress", reports)
	}

	lines, engines, _ := strings.Cut(log.String(), " seconds  engine\n")
	bounded := regexp.MustCompile(`(?m)^ *[\d.]+  (\S.*?) +([\d.]+) +([\d.]+) +[\d.]+%$`).FindAllStringSubmatch(lines, -1)
	lastBound, phases := 1.0, map[string]bool{}
	for _, line := range bounded {
		best, bound := testkit.Must(strconv.ParseFloat(line[2], 64)), testkit.Must(strconv.ParseFloat(line[3], 64))
		if best > r.Modularity+1e-9 || bound < r.Modularity-1e-9 || bound > lastBound+1e-9 {
			t.Errorf("the line %q is false, or its bound has risen", line[0])
		}
		lastBound, phases[line[1]] = bound, true
	}
	if !phases["flow bound"] || !phases["master and tabu search"] || !strings.HasSuffix(lines, "optimal                      0.528519441     0.528519441   0.0000%\n") {
		t.Errorf("the log is\n%s", &log)
	}
	for _, engine := range []string{"moves of vertices", "flow bound", "master and tabu search"} {
		if !regexp.MustCompile(`(?m)^ *\d+\.\d\d  ` + engine + `$`).MatchString(engines) {
			t.Errorf("%q has no time in\n%s", engine, engines)
		}
	}
}

func TestEveryCallEndsItsLogWithItsStatus(t *testing.T) {
	g := testkit.Must(instances.Load("karate"))
	var log strings.Builder
	options := modmax.Options{Log: &log}
	testkit.Must(modmax.Detect(t.Context(), g, options))
	testkit.Must(modmax.Solve(t.Context(), g, options))
	testkit.Must(modmax.Sweep(t.Context(), g, 0, 0, options))
	ends := `(?s)heuristic +0\.419789612\n seconds  engine\n +[\d.]+  search\n.*` +
		`proofs, round 1 .*pair-optimal +0\.419789612 +8/8\n.*semidefinite tree\n.*` +
		`proofs of pieces .*optimal +14/14\n`
	if !regexp.MustCompile(ends).MatchString(log.String()) {
		t.Errorf("the log is\n%s", &log)
	}
}
