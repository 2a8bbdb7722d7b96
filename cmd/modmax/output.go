package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/graphio"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/report"
)

// view writes a report in one format.
type view func(r report.Report, w io.Writer) error

func partitionAs(format graphio.Format) view {
	return func(r report.Report, w io.Writer) error {
		return graphio.WritePartition(w, format, r.Graph, r.Result.Partition)
	}
}

var writePlainPartition = partitionAs(graphio.Plain)

func writeModularity(r report.Report, w io.Writer) error {
	_, err := fmt.Fprintln(w, strconv.FormatFloat(r.Result.Modularity, 'f', -1, 64))
	return err
}

// outputs says what goes to standard output and to the file. Either may be nil.
type outputs struct{ stdout, file view }

func (a *app) planOutputs(graphPath string, plain view) (outputs, error) {
	if a.json {
		plain = report.Report.WriteJSON
	}
	if a.output == "" || a.output == standardStream {
		return outputs{stdout: plain}, nil
	}
	if err := checkOutput(a.output, graphPath); err != nil {
		return outputs{}, err
	}
	var plan outputs
	switch extension := strings.ToLower(filepath.Ext(a.output)); extension {
	case ".json":
		return outputs{file: report.Report.WriteJSON}, nil
	case ".tsv", ".csv":
		plan.file = partitionAs(graphio.Format(extension[1:]))
	case ".clu", ".graphml", ".gexf", ".gml", ".net", ".xlsx", ".html", ".gz", ".bz2":
		return plan, badInput(fmt.Errorf("%s files cannot be written: use .tsv, .csv or .json", extension))
	default:
		if a.json || a.scoring {
			return outputs{file: plain}, nil
		}
		plan.file = partitionAs(graphio.TSV)
	}
	if a.json || a.scoring {
		plan.stdout = plain
	}
	return plan, nil
}

func checkOutput(path, inputPath string) error {
	input, inputErr := os.Stat(inputPath)
	output, outputErr := os.Stat(path)
	if inputErr == nil && outputErr == nil && input.Mode().IsRegular() && os.SameFile(input, output) {
		return badInput(fmt.Errorf("%s is the graph, which the output would replace", path))
	}
	return badInput(atomicfile.Check(path))
}

func (a *app) deliver(g *graph.Graph, result *modmax.Result, plan outputs) error {
	r := report.Report{Graph: g, Result: result, Elapsed: time.Since(a.started), Working: a.working, Notices: a.notices}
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
	if !a.quiet {
		_ = r.WriteSummary(a.stderr)
	}
	return err
}
