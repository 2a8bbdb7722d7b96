package mip

import (
	"bytes"
	"context"
	"math"
	"testing"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// stoppedAt returns a proof that was interrupted at the change of that number, and its certificate.
func stoppedAt(t *testing.T, c testkit.Case, recorder *certificate.Recorder, start graph.Partition, change int) (*Proof, []byte) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	proof := testkit.Must(Prove(ctx, c.Graph, start, ProofOptions{Form: c.Form(), Recorder: recorder, Threads: 1, Progress: func(_, _ float64) {
		if change--; change < 0 {
			cancel()
		}
	}}))
	var file bytes.Buffer
	testkit.Must(recorder.Write(&file))
	return proof, file.Bytes()
}

func TestEveryBoundOnTheWayIsCertifiedAndResumed(t *testing.T) {
	t.Parallel()
	kinds := map[string]int{}
	forVariants(t, 1200, func(t *testing.T, variant testkit.Variant, seed uint64) {
		c := variant.NewCase(t, seed, 11)
		recorder := testkit.Must(certificate.NewRecorderFor(c.Graph, variant.Objective, c.Gamma))
		proof, content := stoppedAt(t, c, recorder, poorStart(c, seed), c.Random.IntN(1+c.Random.IntN(30)))
		recorder, verdict, err := certificate.ResumeFor(t.Context(), c.Graph, variant.Objective, bytes.NewReader(content))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		near := 2*proof.Tolerance + 1e4*c.Precision()
		if verdict.UpperBound < c.Optimum()-c.Precision() || verdict.UpperBound < proof.UpperBound-near {
			t.Errorf("seed %d: the verdict on %+v is %v, and the optimum %v", seed, proof, verdict, c.Optimum())
		}
		// They differ where the interrupt has come between a proof and its check.
		if verdict.Status == "bounded" && verdict.UpperBound < proof.UpperBound+near {
			kinds["equal bounds"]++
		}
		for _, kind := range []string{"rounds", "semidefinite", "pricing"} {
			kinds[kind] += bytes.Count(content, []byte(`"`+kind+`"`))
		}
		if atOnce, _ := stoppedAt(t, c, recorder, verdict.Partition, 0); atOnce.UpperBound > verdict.UpperBound+near || atOnce.UpperBound < c.Optimum()-c.Precision() {
			t.Errorf("seed %d: the bound %v is resumed as %v", seed, verdict.UpperBound, atOnce.UpperBound)
		}
		proof, content = stoppedAt(t, c, recorder, verdict.Partition, math.MaxInt)
		checkOptimal(t, c, seed, proof)
		if verdict, err = certificate.VerifyFor(t.Context(), c.Graph, variant.Objective, bytes.NewReader(content)); err != nil || verdict.Status != "optimal" {
			t.Errorf("seed %d: the last verdict is %v, %v", seed, verdict, err)
		}
	})
	if min(kinds["equal bounds"]/500, kinds["rounds"], kinds["semidefinite"], kinds["pricing"]) == 0 && !testing.Short() {
		t.Errorf("there were only %v", kinds)
	}
}
