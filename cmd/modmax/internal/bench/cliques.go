package bench

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/modmax/modmax"
)

// Cliques proves or bounds each instance of CP-Lib, and shows what its certificate verifies. It fails
// if a bound is below the value that the index lists.
func (s Suite) Cliques(ctx context.Context) error {
	folder, err := os.MkdirTemp("", "modmax-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	err = s.header("instance", "vertices", "listed value", "listed as", "value", "certified bound", "status", "s")
	if err != nil {
		return err
	}
	for _, name := range s.graphs {
		if err := s.clique(ctx, name, filepath.Join(folder, "proof.json")); err != nil {
			return err
		}
	}
	return nil
}

func (s Suite) clique(ctx context.Context, name, certificate string) error {
	input := []string{s.graphPath(name), "--format", "triangle", "--objective", "sum"}
	proof, err := s.command(ctx, slices.Concat([]string{"prove"}, input, []string{"--certificate", certificate})...)
	if err != nil {
		return err
	}
	verdict, err := s.run(ctx, slices.Concat([]string{"verify"}, input, []string{certificate, "--json"})...)
	if err != nil {
		return err
	}
	if proof.UpperBound == nil || verdict.UpperBound == nil {
		return errors.New("the report or the certificate has no bound")
	}

	listed := s.index[name]
	bound := min(*proof.UpperBound, *verdict.UpperBound)
	if value, err := strconv.ParseFloat(listed["listed_value"], 64); err == nil && bound < value {
		return fmt.Errorf("%s: the bound %v is below the listed value %v", name, bound, value)
	}
	status := verdict.Status
	if status == string(modmax.Optimal) && verdict.Tolerance == 0 {
		status += ", exactly"
	}
	// The bound is rounded up to one decimal place.
	shownBound := math.Ceil(*verdict.UpperBound*10) / 10
	return s.row(name, listed["vertices"], listed["listed_value"], listed["listed_as"],
		fmt.Sprintf("%.12g", verdict.Modularity), fmt.Sprintf("%.12g", shownBound), status, seconds(proof.elapsed))
}
