package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/report"
)

// view writes a report in one format.
type view func(r report.Report, w io.Writer) error

func (a *app) partitionAs(format graphio.Format) view {
	return func(r report.Report, w io.Writer) error { return a.input.WritePartition(w, format, r.Result.Partition) }
}

func writeModularity(r report.Report, w io.Writer) error {
	_, err := fmt.Fprintln(w, strconv.FormatFloat(r.Result.Modularity, 'f', -1, 64))
	return err
}

// outputs says what goes to standard output and to the file. Either may be nil.
type outputs struct {
	stdout, file view
	format       graphio.Format
}

// checkNames finds a name that XML cannot hold.
func (o outputs) checkNames(input *graphio.Input) error {
	if o.format != graphio.GraphML && o.format != graphio.GEXF {
		return nil
	}
	return input.WriteGraph(io.Discard, o.format)
}

func (a *app) planOutputs(graphPath string, plain view) (outputs, error) {
	if a.json {
		plain = report.Report.WriteJSON
	}
	if err := a.checkFiles(graphPath); err != nil {
		return outputs{}, err
	}
	if a.output == "" || a.output == standardStream {
		return outputs{stdout: plain}, nil
	}
	format := graphio.FormatOf(a.output)
	switch {
	case format == graphio.JSON:
		return outputs{file: report.Report.WriteJSON}, nil
	case format == "" && (a.json || a.scoring):
		return outputs{file: plain}, nil
	}
	plan := outputs{format: cmp.Or(format, graphio.TSV)}
	plan.file = a.partitionAs(plan.format)
	if err := (&graphio.Input{Graph: new(graph.Graph)}).WritePartition(io.Discard, plan.format, nil); err != nil {
		return plan, badInput(fmt.Errorf("%s: %w", a.output, err))
	}
	if a.json || a.scoring {
		plan.stdout = plain
	}
	return plan, nil
}

// checkFiles keeps one output from replacing an input or another output. Only the
// result may replace the partition.
func (a *app) checkFiles(graphPath string) error {
	taken := map[string]bool{}
	for _, path := range []string{a.output, a.certificatePath(), a.reportPath} {
		if path == "" || path == a.output && path == standardStream && a.certifyPath != path && a.reportPath != path {
			continue
		}
		absolute, err := filepath.Abs(path)
		switch {
		case path == standardStream:
			err = errors.New("only the result can go to standard output")
		case taken[absolute] && path != os.DevNull, path != a.output && isSameFile(path, a.start):
			err = fmt.Errorf("%s is named for two things", path)
		}
		if err := cmp.Or(badInput(err), checkOutput(path, graphPath)); err != nil {
			return err
		}
		taken[absolute] = true
	}
	return nil
}

func isSameFile(first, second string) bool {
	one, firstErr := os.Stat(first)
	other, secondErr := os.Stat(second)
	return firstErr == nil && secondErr == nil && one.Mode().IsRegular() && os.SameFile(one, other)
}

func checkOutput(path, inputPath string) error {
	if isSameFile(path, inputPath) {
		return badInput(fmt.Errorf("%s is the graph, which the output would replace", path))
	}
	return badInput(atomicfile.Check(path))
}

func (a *app) deliver(r report.Report, plan outputs) error {
	var err error
	if plan.file != nil {
		err = atomicfile.Write(a.output, func(w io.Writer) error { return plan.file(r, w) })
		if err != nil && plan.stdout == nil {
			plan.stdout, err = plan.file, fmt.Errorf("%w; the result went to standard output", err)
		}
	}
	if plan.stdout != nil {
		err = errors.Join(err, plan.stdout(r, a.stdout))
	}
	if a.reportPath != "" {
		err = errors.Join(err, atomicfile.Write(a.reportPath, r.WriteHTML))
	}
	if !a.quiet {
		_ = r.WriteSummary(a.stderr)
	}
	return err
}
