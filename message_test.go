package modmax_test

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/instances"
)

func optionsIn(m modmax.Message) (options []string) {
	for _, part := range m.Parts {
		for _, setting := range part.Settings {
			options = append(options, setting.String())
		}
	}
	return options
}

func TestErrorsHaveAKindAndOptions(t *testing.T) {
	g, _ := instances.Load("karate")
	read := func(content string, options graphio.Options) error {
		_, err := graphio.ReadGraph(strings.NewReader(content), "Options.Skip", options)
		return err
	}
	_, badMethod := modmax.Detect(t.Context(), g, modmax.Options{Method: "none"})
	for _, c := range []struct {
		err     error
		kind    string
		options []string
	}{
		{read("a b -1\n", graphio.Options{}), "input", []string{"Options.Negative signed", "Options.Negative drop"}},
		{read("0 1 1\n1 0 1\n1 1 0\n", graphio.Options{}), "ambiguous",
			[]string{"Options.Format matrix", "Options.Format edgelist"}},
		{read("", graphio.Options{Directed: true, Bipartite: true}), "conflict",
			[]string{"Options.Directed", "Options.Bipartite"}},
		{modmax.Options{Communities: 2, Resolution: 2}.CheckConflicts(), "conflict",
			[]string{"Options.Communities", "Options.Resolution"}},
		{badMethod, "option", nil},
	} {
		m := modmax.MessageOf(c.err)
		_, isTyped := errors.AsType[*modmax.Error](c.err)
		hasOptions := reflect.DeepEqual(optionsIn(m), c.options)
		if !isTyped || string(m.Kind) != c.kind || !hasOptions || m.String() != c.err.Error() {
			t.Errorf("%v gives %#v", c.err, m)
		}
	}
}

func TestAConflictIsOnlyANoticeOfTheCall(t *testing.T) {
	g, _ := instances.Load("karate")
	result, err := modmax.Solve(t.Context(), g, modmax.Options{Communities: 2, Resolution: 2})
	if err != nil || len(result.Messages) != 1 {
		t.Fatal(result, err)
	}
	m := result.Messages[0]
	if m.Kind != "no-effect" || optionsIn(m)[0] != "Options.Resolution" || m.String() != result.Notices[0] {
		t.Errorf("the notice is %#v", m)
	}
}

func TestAVerdictMatchesOnlyItsPartitionAndResolution(t *testing.T) {
	g, _ := instances.Load("karate")
	recorder, _ := certificate.NewRecorderFor(g, "", 1)
	result, err := modmax.Solve(t.Context(), g, modmax.Options{Recorder: recorder})
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	_, _ = recorder.Write(&file)
	verdict, err := certificate.VerifyFor(t.Context(), g, "", &file)
	if err != nil {
		t.Fatal(err)
	}
	renumbered := make(graph.Partition, g.Vertices())
	for v, label := range result.Partition {
		renumbered[v] = 9 - label
	}
	if err := errors.Join(verdict.Match(g, renumbered, 1), verdict.Match(g, nil, 0)); err != nil {
		t.Error(err)
	}
	for _, err := range []error{
		verdict.Match(g, renumbered, 2),
		verdict.Match(g, graph.Singletons(g.Vertices()), 0),
		verdict.Match(g, make(graph.Partition, g.Vertices()), 0),
	} {
		if err == nil || modmax.MessageOf(err).Kind != "rejected" {
			t.Errorf("another claim gives %v", err)
		}
	}
}
