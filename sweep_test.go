package modmax_test

import (
	"bytes"
	"context"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/objective"
)

func keepIn(file *bytes.Buffer) func(func(io.Writer) error) error {
	return func(write func(io.Writer) error) error {
		file.Reset()
		return write(file)
	}
}

func TestTheProfileIsTheEnvelopeOfAllPartitions(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Seeds(300) {
		c, file := testkit.VariantCase(t, seed, 9), new(bytes.Buffer)
		if !c.Variant.HasResolution() {
			continue
		}
		if seed%4 == 3 {
			c = c.Constrained()
		}
		options := optionsOf(c)
		options.Checkpoint = keepIn(file)
		profile := testkit.Must(modmax.Sweep(t.Context(), c.Graph, c.Gamma/4, 3*c.Gamma, options))
		from, to := c.Gamma/4, 3*c.Gamma
		for i, p := range profile.Pieces {
			if p.From != from || p.To <= from || p.Status != modmax.Optimal || !testkit.Obeys(p.Partition, c.Constraints) ||
				i > 0 && slices.Equal(p.Partition, profile.Pieces[i-1].Partition) {
				t.Fatalf("seed %d, %v: piece %d of %+v", seed, c.Variant, i, profile)
			}
			// The optimum is convex, so the ends decide.
			for _, c.Gamma = range []float64{p.From, p.To} {
				if q := c.Q(p.Partition); c.Optimum()-q > profile.Tolerance+c.Precision() || math.Abs(p.Inner-c.Gamma*p.Null-q) > c.Precision() {
					t.Fatalf("seed %d, %v: at %v the optimum is %v, and %+v has %v", seed, c.Variant, c.Gamma, c.Optimum(), p, q)
				}
			}
			from = p.To
		}
		v, err := certificate.VerifyFor(t.Context(), c.Graph, c.Variant.Objective, file)
		if err != nil || from != to || !reflect.DeepEqual(v, profile.Certificate) || seed%4 != 3 && v.Status != "optimal" {
			t.Fatalf("seed %d, %v: the verdict is %v, %v, and was to be %v", seed, c.Variant, v, err, profile.Certificate)
		}
	}
}

func TestAProfileDoesNotDependOnTheThreads(t *testing.T) {
	t.Parallel()
	g := testkit.Must(instances.Load("dolphins"))
	one := testkit.Must(modmax.Sweep(t.Context(), g, 0, 0, modmax.Options{Threads: 1}))
	if many := testkit.Must(modmax.Sweep(t.Context(), g, 0, 0, modmax.Options{Threads: 5})); !reflect.DeepEqual(one, many) || len(one.Pieces) != 15 {
		t.Errorf("got %+v and %+v", one, many)
	}
}

func TestASweepThatIsCutShortCoversItsRange(t *testing.T) {
	t.Parallel()
	g := testkit.Planted(t, 1, 60, 100, 3, 0.3)
	for _, limit := range []time.Duration{0, 200 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		file := new(bytes.Buffer)
		p := testkit.Must(modmax.Sweep(ctx, g, 0, 0, modmax.Options{Checkpoint: keepIn(file)}))
		cancel()
		if p.Status != modmax.Heuristic || !p.CutShort || !strings.Contains(p.Reasons[0], "too large") || p.Pieces[0].From != 0.25 || p.Pieces[len(p.Pieces)-1].To != 3 {
			t.Errorf("after %v: %s, %v", limit, p.Status, p.Reasons)
		}
		if v := testkit.Must(certificate.Verify(t.Context(), g, file)); v.Status != "partial" || v.Certified != 0 {
			t.Errorf("the verdict is %v", v)
		}
	}
}

func TestTheRangeOfASweep(t *testing.T) {
	ring := testkit.Ring(t, 5)
	for _, c := range []struct {
		objective                  objective.Objective
		from, to, wantFrom, wantTo float64
	}{{"", 0, 0, 0.25, 3}, {objective.CPM, 0, 0, 0.125, 1.5}, {"", 5, 0, 5, 60}, {"", 0, 0.12, 0.01, 0.12}, {"", 1, 1, 1, 1}} {
		p := testkit.Must(modmax.Sweep(t.Context(), ring, c.from, c.to, modmax.Options{Objective: c.objective}))
		if from, to := p.Pieces[0].From, p.Pieces[len(p.Pieces)-1].To; math.Abs(from-c.wantFrom)+math.Abs(to-c.wantTo) > 1e-12 || p.Status != modmax.Optimal {
			t.Errorf("%+v is %s from %v to %v", c, p.Status, from, to)
		}
	}
	if _, err := modmax.Sweep(t.Context(), ring, 2, 1, modmax.Options{}); err == nil {
		t.Error("a range may fall")
	}
	for n := range 3 {
		if p := testkit.Must(modmax.Sweep(t.Context(), testkit.Build(t, n, nil), 0, 0, modmax.Options{})); len(p.Pieces) != 1 || p.Status != modmax.Optimal {
			t.Errorf("%d vertices without an edge give %+v", n, p)
		}
	}
}

func TestSolveFindsEveryNumberOfCommunitiesThatTheProfileHas(t *testing.T) {
	t.Parallel()
	for seed := range testkit.Seeds(60) {
		c := testkit.VariantCase(t, seed, 9)
		if !c.Variant.HasResolution() {
			continue
		}
		options := optionsOf(c)
		pieces := testkit.Must(modmax.Sweep(t.Context(), c.Graph, 1e-3, 1e3, options)).Pieces
		for options.Communities = 1; options.Communities <= c.Vertices(); options.Communities++ {
			distance := func(p graph.Partition) float64 { return math.Abs(float64(p.Count() - options.Communities)) }
			options.Recorder = testkit.Must(certificate.NewRecorderFor(c.Graph, c.Variant.Objective, 0))
			file := new(bytes.Buffer)
			options.Checkpoint = keepIn(file)
			r := testkit.Must(modmax.Solve(t.Context(), c.Graph, options))
			c.Gamma = r.Resolution
			isNearer := func(p modmax.Piece) bool {
				return p.To > 1.001*p.From && distance(p.Partition) < distance(r.Partition) && isUnique(c, p)
			}
			if slices.ContainsFunc(pieces, isNearer) || c.Optimum()-r.Modularity > 1e-9+c.Precision() || (len(r.Notices) > 0) != (distance(r.Partition) > 0) {
				t.Fatalf("seed %d, %v: for %d communities got %+v, and the profile is %+v", seed, c.Variant, options.Communities, r, pieces)
			}
			if v := testkit.Must(certificate.VerifyFor(t.Context(), c.Graph, c.Variant.Objective, file)); v.Resolution != r.Resolution {
				t.Fatalf("seed %d: the certificate is for %v, not %v", seed, v.Resolution, r.Resolution)
			}
		}
	}
}

// isUnique is false where pairs are worth nothing, so that partitions with more communities or fewer tie.
func isUnique(c testkit.Case, p modmax.Piece) bool {
	c.Gamma = (p.From + p.To) / 2
	for u, row := range c.Matrix() {
		if slices.ContainsFunc(row[:u], func(value float64) bool { return math.Abs(value) < 1e-9 }) {
			return false
		}
	}
	return true
}
