// Package bench measures modmax on a folder of graphs and prints Markdown tables.
package bench

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Suite is a folder of graphs and the settings of a measurement.
type Suite struct {
	// Program is the modmax that is timed.
	Program string
	// Limit is the time limit of each run.
	Limit time.Duration
	// Methods limits the table of heuristics, unless it is empty.
	Methods []string
	Out     io.Writer

	root string
	// set is the folder in it that has the graphs, in files with this extension.
	set, extension string
	// graphs are the names, smallest file first.
	graphs []string
	// chosen says that the user named the graphs.
	chosen bool
	// index has the rows of INDEX.tsv by graph, and papers those of results.tsv
	// by graph and method.
	index, papers map[string]record
}

type record map[string]string

// Open takes the folder, or one of those inside it. only limits the graphs.
func Open(folder, set, extension string, only []string) (Suite, error) {
	s := Suite{root: folder, set: set, extension: extension, graphs: only, chosen: len(only) > 0}
	if _, err := os.Stat(filepath.Join(folder, set)); err != nil {
		s.root = filepath.Join(folder, "..")
	}
	entries, err := os.ReadDir(filepath.Join(s.root, s.set))
	if _, missing := os.Stat(folder); err != nil || missing != nil {
		return s, fmt.Errorf("%s has no folder named %s", folder, set)
	}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), extension); ok && !s.chosen {
			s.graphs = append(s.graphs, name)
		}
	}
	size := map[string]int64{}
	for _, name := range s.graphs {
		info, err := os.Stat(s.graphPath(name))
		if err != nil {
			return s, err
		}
		size[name] = info.Size()
	}
	slices.SortStableFunc(s.graphs, func(a, b string) int { return cmp.Compare(size[a], size[b]) })
	if s.index, err = readRecords(filepath.Join(s.root, s.set, "INDEX.tsv"), 1); err != nil {
		return s, err
	}
	s.papers, err = readRecords(filepath.Join(s.root, "papers", "results.tsv"), 2)
	return s, err
}

func (s Suite) graphPath(name string) string { return filepath.Join(s.root, s.set, name+s.extension) }

func (s Suite) paper(graph, method string) record { return s.papers[graph+"\t"+method] }

// readRecords keys the rows of a table by their first columns. A missing table
// is empty.
func readRecords(path string, keyColumns int) (map[string]record, error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(content)))
	reader.Comma, reader.LazyQuotes = '\t', true
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	records := map[string]record{}
	for _, row := range rows[min(1, len(rows)):] {
		r := record{}
		for i, heading := range rows[0] {
			r[heading] = row[i]
		}
		records[strings.Join(row[:min(keyColumns, len(row))], "\t")] = r
	}
	return records, nil
}

var markdownEscapes = strings.NewReplacer("|", `\|`, "<", "&lt;", "[", `\[`, "\n", " ")

func (s Suite) row(cells ...string) error {
	for i, cell := range cells {
		cells[i] = markdownEscapes.Replace(cell)
	}
	_, err := fmt.Fprintf(s.Out, "| %s |\n", strings.Join(cells, " | "))
	return err
}

func (s Suite) header(headings ...string) error {
	return errors.Join(s.row(headings...), s.row(slices.Repeat([]string{"---"}, len(headings))...))
}

func seconds(d time.Duration) string {
	if d < 10*time.Second {
		return fmt.Sprintf("%.3f", d.Seconds())
	}
	return fmt.Sprintf("%.1f", d.Seconds())
}
