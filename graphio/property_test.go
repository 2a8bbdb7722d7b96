package graphio

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/internal/testkit"
)

// disguise writes a known graph as people write tables.
type disguise struct {
	*rand.Rand
	delimiter string
	names     []string
	edges     []graph.Edge
	weighted  bool
	// meant names the columns of the last table, as its author would.
	meant Options
}

type disguisedColumn struct {
	heading string
	cell    func(row int) string
	// option is the one that names this column, if any does.
	option *string
}

func (d *disguise) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d *disguise) chance(p float64) bool { return d.Float64() < p }

var trees = strings.Fields(`ash birch cedar dill elm fern gorse hazel ivy juniper kale larch maple nettle oak pine quince rowan sage
	thyme umber vetch willow xylo yew zinnia alder beech clover daisy elder fig ginger holly iris jasmine kelp lily moss nutmeg`)

func newDisguise(seed uint64) *disguise {
	d := &disguise{Rand: rand.New(rand.NewPCG(seed, 11))}
	d.delimiter, d.weighted = d.pick(",", "\t", ";", " ", "|"), d.chance(0.5)
	n, style := 6+d.IntN(30), d.IntN(6)
	if style == 3 || style == 4 {
		// With fewer, a table that has its weights first is also a likely one with its weights last.
		n = max(n, 10)
	}
	for v, i := range d.Perm(len(trees))[:n] {
		d.names = append(d.names, []string{trees[i], trees[i], "n" + strconv.Itoa(v), strconv.Itoa(v), strconv.Itoa(v + 1), strconv.Itoa(1001 + 7*i)}[style])
	}
	twoMode := style < 3 && d.chance(0.3)
	seen, fractional := map[[2]int]bool{}, d.chance(0.5)
	for i := range 2*n + d.IntN(2*n) {
		u, v := d.IntN(n), d.IntN(n)
		if i < n {
			u, v = i, (i+1)%n
		}
		if twoMode {
			u, v = u&^1, v|1
			v -= 2 * (v / n)
		}
		if u == v || seen[[2]int{min(u, v), max(u, v)}] {
			continue
		}
		seen[[2]int{min(u, v), max(u, v)}] = true
		e := graph.Edge{U: int32(u), V: int32(v), Weight: 1}
		if d.weighted && fractional {
			e.Weight = float64(1+d.IntN(400)) / 8
		} else if d.weighted {
			e.Weight = float64(1 + d.IntN(4))
		}
		d.edges = append(d.edges, e)
	}
	d.Shuffle(len(d.edges), func(i, j int) { d.edges[i], d.edges[j] = d.edges[j], d.edges[i] })
	if d.chance(0.3) {
		slices.SortFunc(d.edges, func(x, y graph.Edge) int { return int(100*(x.U-y.U) + x.V - y.V) })
	}
	return d
}

// graph leaves out the isolated vertices, which no table of edges has.
func (d *disguise) graph() string {
	items := strings.Fields(describe(testkit.Must(graph.NewNamed(d.names, d.edges))))
	return strings.Join(slices.DeleteFunc(items, func(item string) bool { return !strings.Contains(item, "~") }), " ")
}

func (d *disguise) columns() []disguisedColumn {
	ends := strings.Fields(d.pick("source target", "From To", "u v", "i j", "node1 node2", "from_url to_url", "person friend", "geneA geneB",
		"foo bar", "wer wen", "Absender Empfänger", "a b", "caller callee"))
	columns := []disguisedColumn{
		{ends[0], func(row int) string { return d.names[d.edges[row].U] }, &d.meant.Source},
		{ends[1], func(row int) string { return d.names[d.edges[row].V] }, &d.meant.Target},
	}
	add := func(heading string, option *string, cell func(row int) string) {
		columns = append(columns, disguisedColumn{heading, cell, option})
	}
	if d.weighted {
		heading := d.pick("weight", "Weight", "w", "count", "value")
		add(heading, &d.meant.Weight, func(row int) string { return fmt.Sprint(d.edges[row].Weight) })
	}
	if first := d.IntN(2); d.chance(0.35) {
		heading := d.pick("id", "index", "row", "n", "nr", "lfd")
		add(heading, nil, func(row int) string { return strconv.Itoa(first + row) })
	}
	if now, style := 0, d.IntN(3); d.chance(0.35) {
		add(d.pick("t", "time", "timestamp", "when", "zeit"), nil, func(row int) string {
			now += 20 * d.IntN(3)
			date := fmt.Sprintf("2020-01-%02d", 1+row/8)
			return []string{strconv.Itoa(100 + now), strconv.Itoa(1_600_000_000 + now), date}[style]
		})
	}
	if d.chance(0.25) {
		add(d.pick("type", "relation", "art"), nil, func(int) string { return d.pick("binds", "blocks") })
	}
	if d.chance(0.7) {
		d.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	}
	if d.delimiter != " " && d.chance(0.15) {
		columns = slices.Insert(columns, 0, disguisedColumn{cell: strconv.Itoa})
	}
	d.meant.Unweighted = !d.weighted
	for i, column := range columns {
		if column.option != nil {
			*column.option = strconv.Itoa(i + 1)
		}
	}
	return columns
}

func (d *disguise) table() string {
	columns, quoted := d.columns(), d.chance(0.15)
	var table strings.Builder
	if d.chance(0.25) {
		table.WriteString(d.pick("Trees", "Tree survey", "Survey of the trees", "Tree survey 2020", "Trees, bushes and herbs", "# exported") + d.pick("\n", "\n\n"))
	}
	line := func(cell func(disguisedColumn) string) {
		var cells []string
		for _, column := range columns {
			if cells = append(cells, cell(column)); quoted {
				cells[len(cells)-1] = strconv.Quote(cells[len(cells)-1])
			}
		}
		table.WriteString(strings.Join(cells, d.delimiter) + "\n")
	}
	if d.chance(0.6) {
		line(func(c disguisedColumn) string { return c.heading })
	}
	for row := range d.edges {
		line(func(c disguisedColumn) string { return c.cell(row) })
	}
	return table.String()
}

var adviceLine = regexp.MustCompile(`(?m)^  (Options.*?) +\(`)

// advised returns the options of each reading that an error offers.
func advised(t *testing.T, err error) (readings []Options) {
	for _, line := range adviceLine.FindAllStringSubmatch(err.Error(), -1) {
		var o Options
		words := strings.Fields(line[1])
		for i, word := range words {
			switch word {
			case "Options.Unweighted":
				o.Unweighted = true
			case "Options.Skip":
				o.Skip = testkit.Must(strconv.Atoi(words[i+1]))
			default:
				fields := map[string]*string{"Options.Source": &o.Source, "Options.Target": &o.Target, "Options.Weight": &o.Weight, "Options.Header": &o.Header, "Options.Format": (*string)(&o.Format)}
				if field := fields[word]; field != nil {
					*field = words[i+1]
				} else if strings.HasPrefix(word, "Options") {
					t.Fatalf("unknown option in %v", err)
				}
			}
		}
		readings = append(readings, o)
	}
	return readings
}

// adviceLeadsTo reports whether some reading on offer gives the graph. A choice of format
// may lead to a second choice, of columns.
func adviceLeadsTo(t *testing.T, want, content string, format Format, refusal error) bool {
	return slices.ContainsFunc(advised(t, refusal), func(o Options) bool {
		chosen := o.Format
		if chosen == "" {
			o.Format = format
		}
		input, err := ReadGraph(strings.NewReader(content), "g.txt", o)
		if err != nil {
			return chosen != "" && format == "" && adviceLeadsTo(t, want, content, chosen, err)
		}
		return describe(input.Graph) == want
	})
}

// namingLeadsTo reports whether a refusal lists the columns that were meant, and naming them
// gives the graph. A question about the header may follow.
func (d *disguise) namingLeadsTo(t *testing.T, want, content string, refusal error) bool {
	isListed := func(column string) bool {
		return regexp.MustCompile(`(?m)^  ` + column + `[ :]`).MatchString(refusal.Error())
	}
	if !isListed(d.meant.Source) || !isListed(d.meant.Target) {
		return false
	}
	input, err := ReadGraph(strings.NewReader(content), "g.txt", d.meant)
	if err != nil {
		return adviceLeadsTo(t, want, content, "", err)
	}
	return describe(input.Graph) == want
}

func TestATableGivesItsGraphOrAdviceThatDoes(t *testing.T) {
	const tables = 3000
	refused := 0
	for seed := range uint64(tables) {
		d := newDisguise(seed)
		want, content := d.graph(), d.table()
		opening := strings.Join(strings.SplitAfter(content, "\n")[:7], "")
		input, err := ReadGraph(strings.NewReader(content), "g.txt", Options{})
		switch {
		case err == nil && !d.weighted && len(input.Columns) == 3 && input.Weight == "column 3":
			// Rising times or row numbers after the ends are the same file as a list sorted by weight.
			if !strings.Contains(strings.Join(input.Notices, "\n"), "column 3 never falls") {
				t.Errorf("seed %d: no notice for\n%s", seed, opening)
			}
		case err == nil && describe(input.Graph) != want:
			t.Errorf("seed %d: another graph, with %v and %q, from\n%s", seed, input.Columns, input.Notices, opening)
		case err != nil && !adviceLeadsTo(t, want, content, "", err) && !d.namingLeadsTo(t, want, content, err):
			t.Errorf("seed %d: no advice gives the graph: %v\n%s", seed, err, opening)
		case err != nil:
			refused++
		}
	}
	t.Logf("%d of %d tables were refused", refused, tables)
	if 4*refused > tables {
		t.Error("the reader asks too often")
	}
}

// A tree that is listed vertex by vertex has a column that counts up.
func TestWeightedTreesAreSeldomQuestioned(t *testing.T) {
	const trees = 1000
	refused := 0
	for seed := range uint64(trees) {
		random := rand.New(rand.NewPCG(seed, 13))
		var content strings.Builder
		total, heaviest := 0, []int{3, 9, 100}[seed%3]
		for child := range 3 + random.IntN(60) {
			ends, weight := []int{random.IntN(child + 1), child + 1}, 1+random.IntN(heaviest)
			fmt.Fprintln(&content, ends[seed%2], ends[1-seed%2], weight)
			total += weight
		}
		input, err := ReadGraph(strings.NewReader(content.String()), "g.edges", Options{})
		if err != nil {
			refused++
		} else if input.Graph.TotalWeight() != float64(total) {
			t.Errorf("seed %d: another graph", seed)
		}
	}
	t.Logf("%d of %d were refused", refused, trees)
	if 100*refused > trees {
		t.Error("the reader asks too often")
	}
}

// Small weights and small ids can form any pattern by chance.
func TestPlainEdgeListsAreNotQuestioned(t *testing.T) {
	for seed := range uint64(2000) {
		d := &disguise{Rand: rand.New(rand.NewPCG(seed, 12))}
		n, first, density, heaviest := 4+d.IntN(30), d.IntN(2), 0.1+0.6*d.Float64(), []int{1, 3, 5, 9, 20, 100}[d.IntN(6)]
		for u := range n {
			d.names = append(d.names, strconv.Itoa(first+u))
			for v := u; v < n; v++ {
				if u != v && d.chance(density) || u == v && seed%4 == 0 && d.chance(0.15) {
					d.edges = append(d.edges, graph.Edge{U: int32(u), V: int32(v), Weight: float64(1 + d.IntN(heaviest))})
				}
			}
		}
		if seed%2 == 1 {
			d.Shuffle(len(d.edges), func(i, j int) { d.edges[i], d.edges[j] = d.edges[j], d.edges[i] })
		}
		var content strings.Builder
		total := 0.0
		for _, e := range d.edges {
			fmt.Fprintln(&content, d.names[e.U], d.names[e.V], e.Weight)
			total += e.Weight
		}
		if total == 0 {
			continue
		}
		if input, err := ReadGraph(strings.NewReader(content.String()), "g.edges", Options{}); err != nil || input.Graph.TotalWeight() != total {
			t.Errorf("seed %d: %v\n%s", seed, err, strings.ReplaceAll(content.String(), "\n", "/"))
		}
	}
}
