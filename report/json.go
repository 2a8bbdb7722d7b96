package report

import (
	"bytes"
	"encoding/json"
	"io"
	"strconv"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/mip"
	"github.com/modmax/modmax/postprocess"
)

// schema changes only if a field does. New fields may appear at any time.
const schema = 1

type document struct {
	Schema            int           `json:"schema"`
	Vertices          int           `json:"vertices"`
	Edges             int           `json:"edges"`
	Loops             int           `json:"loops"`
	TotalWeight       float64       `json:"total_weight"`
	Resolution        float64       `json:"resolution"`
	InitialModularity float64       `json:"initial_modularity"`
	Modularity        float64       `json:"modularity"`
	Communities       int           `json:"communities"`
	Status            modmax.Status `json:"status"`
	UpperBound        *float64      `json:"upper_bound"`
	Gap               *float64      `json:"gap"`
	Tolerance         *float64      `json:"tolerance"`
	CutShort          bool          `json:"cut_short"`
	Subproblems       counts        `json:"subproblems"`
	Open              []open        `json:"open_subproblems"`
	Steps             []step        `json:"steps"`
	Phases            []phase       `json:"phases,omitempty"`
	Runs              *runs         `json:"runs,omitempty"`
	Notices           []string      `json:"notices"`
	Seconds           float64       `json:"seconds"`
	WorkSeconds       float64       `json:"work_seconds"`
	Partition         namedLabels   `json:"partition"`
}

type counts struct {
	Total  int `json:"total"`
	Proved int `json:"proved"`
	Open   int `json:"open"`
}

type open struct {
	Communities []int   `json:"communities"`
	Vertices    int     `json:"vertices"`
	GainBound   float64 `json:"gain_bound"`
}

type step struct {
	Kind  postprocess.StepKind `json:"kind"`
	Gain  float64              `json:"gain"`
	Exact bool                 `json:"exact"`
}

type phase struct {
	Name       string  `json:"name"`
	Modularity float64 `json:"modularity"`
}

// WriteJSON writes the whole report, with the partition under the vertices' names.
func (r Report) WriteJSON(w io.Writer) error {
	g, result := r.Graph, r.Result
	d := document{
		Schema: schema, Vertices: g.Vertices(), Edges: g.Edges(), Loops: g.Loops(), TotalWeight: g.TotalWeight(),
		Resolution: result.Resolution, InitialModularity: result.InitialModularity, Modularity: result.Modularity,
		Communities: result.Partition.Count(), Status: result.Status, CutShort: result.CutShort,
		Open: []open{}, Steps: []step{}, Notices: append([]string{}, r.Notices...),
		Seconds: r.Elapsed.Seconds(), WorkSeconds: r.Working.Seconds(), Partition: namedLabels{g, result.Partition},
	}
	if result.Refinement != nil {
		d.addRefinement(result.Refinement)
	}
	if proof := result.Proof; proof != nil {
		d.UpperBound, d.Gap, d.Tolerance = &proof.UpperBound, new(mip.Gap(proof.Modularity, proof.UpperBound)), &proof.Tolerance
	}
	d.Runs = describeRuns(result)
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(d)
}

func (d *document) addRefinement(refined *postprocess.Result) {
	d.Tolerance = &refined.Tolerance
	d.Subproblems = counts{refined.Subproblems, refined.Subproblems - len(refined.Open), len(refined.Open)}
	for _, o := range refined.Open {
		d.Open = append(d.Open, open(o))
	}
	for _, s := range refined.Steps {
		d.Steps = append(d.Steps, step(s))
	}
	for _, p := range refined.Phases {
		d.Phases = append(d.Phases, phase(p))
	}
}

// namedLabels keeps the graph's order, which a map would lose.
type namedLabels struct {
	graph     *graph.Graph
	partition graph.Partition
}

func (n namedLabels) MarshalJSON() ([]byte, error) {
	out := bytes.NewBufferString("{")
	names := json.NewEncoder(out)
	for v, label := range n.partition {
		if v > 0 {
			out.WriteByte(',')
		}
		if err := names.Encode(n.graph.Name(v)); err != nil {
			return nil, err
		}
		out.Write(strconv.AppendInt(append(out.AvailableBuffer(), ':'), int64(label), 10))
	}
	return append(out.Bytes(), '}'), nil
}
