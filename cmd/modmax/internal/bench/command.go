package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"time"
)

// outcome is the report of a whole command, and what the command cost.
type outcome struct {
	Initial     float64 `json:"initial_modularity"`
	Modularity  float64
	Status      string
	Tolerance   float64
	UpperBound  *float64 `json:"upper_bound"`
	Subproblems struct{ Total, Proved int }

	elapsed time.Duration
	// megabytes is the peak resident memory, or 0 where the system does not tell.
	megabytes int64
}

func (s Suite) command(ctx context.Context, arguments ...string) (outcome, error) {
	return s.run(ctx, append(arguments, "--json", "--quiet", "--time-limit", s.Limit.String())...)
}

func (s Suite) run(ctx context.Context, arguments ...string) (outcome, error) {
	command := exec.CommandContext(ctx, s.Program, arguments...)
	var complaint bytes.Buffer
	command.Stderr = &complaint
	started := time.Now()
	report, err := command.Output()
	o := outcome{elapsed: time.Since(started)}
	if ctx.Err() != nil {
		return o, ctx.Err()
	}
	if err != nil {
		return o, fmt.Errorf("%w: %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	o.megabytes = peakMemory(command.ProcessState) >> 20
	return o, json.Unmarshal(report, &o)
}
