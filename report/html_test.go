package report_test

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/instances"
	"github.com/modmax/modmax/internal/testkit"
	"github.com/modmax/modmax/report"
)

const markup = `</title></svg><img src=x onerror="document.title='ran'"><script>document.title='ran'</script>`

func refined(t *testing.T, g *graph.Graph) report.Report {
	start := graph.Singletons(g.Vertices())
	return report.Report{Title: markup, Graph: g, Start: start, Notices: []string{markup}, Result: testkit.Must(modmax.Refine(t.Context(), g, start, modmax.Options{}))}
}

func page(r report.Report) string {
	var out bytes.Buffer
	testkit.Must(0, r.WriteHTML(&out))
	return out.String()
}

func awkwardGraph() *graph.Graph {
	return testkit.Must(graph.NewNamed([]string{markup, "b\\", "c\n", "d", "é", "f", "g"}, testkit.Pairs(0, 1, 1, 2, 0, 2, 2, 3, 3, 4, 5, 5)))
}

func TestEveryGraphGetsASoundPage(t *testing.T) {
	broken := regexp.MustCompile(`NaN|Inf|ZgotmplZ|<img|%!|https?:`)
	for want, g := range map[int]*graph.Graph{
		0: testkit.Build(t, 0, nil), 1: testkit.Build(t, 1, nil), 2: testkit.Build(t, 2, testkit.Pairs(0, 1)), 7: awkwardGraph(),
		34: testkit.Must(instances.Load("karate")), 300: testkit.Build(t, 4000, testkit.Pairs(0, 1, 2, 3)),
	} {
		content := page(refined(t, g))
		if discs := strings.Count(content, "<circle"); discs != want || broken.MatchString(content) {
			t.Errorf("%d vertices: %d discs, and %q", g.Vertices(), discs, broken.FindString(content))
		}
	}
}

func TestNamesSurviveJSON(t *testing.T) {
	var out bytes.Buffer
	var read struct{ Partition map[string]int }
	r := refined(t, awkwardGraph())
	testkit.Must(0, r.WriteJSON(&out))
	testkit.Must(0, json.Unmarshal(out.Bytes(), &read))
	for v, want := range r.Result.Partition {
		if got, ok := read.Partition[r.Graph.Name(v)]; !ok || got != want {
			t.Errorf("%q is lost", r.Graph.Name(v))
		}
	}
}

// user sorts the table and points at a row, and writes down what the page shows.
const user = `<script>
const sizes = () => [...body.rows].map(row => row.cells[1].textContent).join();
headings[1].querySelector("button").click();
const rising = sizes();
headings[1].querySelector("button").click();
body.rows[0].cells[1].dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
document.body.textContent = ["seen", rising, sizes(), document.querySelectorAll(".faded").length, document.title.length > 20,
  document.querySelector("circle title").textContent.startsWith("</title></svg><img")].join(" ");
</script>`

func TestThePageWorksInABrowser(t *testing.T) {
	checkInBrowser(t, page(refined(t, awkwardGraph()))+user, "seen 1,1,2,3 3,2,1,1 4 true true")
}

func TestAVertexCanBeFoundAndThePictureZoomed(t *testing.T) {
	const search = `<script>
const box = document.getElementById("search");
box.value = "ONERROR";
box.dispatchEvent(new Event("input"));
const first = [panel.textContent.startsWith(names[0]), document.querySelectorAll(".found").length, document.querySelectorAll("img").length];
discs[3].dispatchEvent(new MouseEvent("click", { bubbles: true }));
document.getElementById("zoom-in").click();
document.body.textContent = ["seen", ...first, panel.textContent, Math.round(view.width)].join(" ");
</script>`
	checkInBrowser(t, page(refined(t, awkwardGraph()))+search, "seen true 1 0 Community 1, of size 2: d, é 467")
}

func TestTheLargestCommunitiesHaveColoursOfTheirOwn(t *testing.T) {
	g, fills := testkit.Must(instances.Load("football")), map[string]bool{}
	r := report.Report{Graph: g, Result: testkit.Must(modmax.Detect(t.Context(), g, modmax.Options{}))}
	for _, fill := range regexp.MustCompile(`<circle[^>]* fill="(#\w+)"`).FindAllStringSubmatch(page(r), -1) {
		fills[fill[1]] = true
	}
	if len(fills) != r.Result.Partition.Count() {
		t.Errorf("%d communities have %d colours", r.Result.Partition.Count(), len(fills))
	}
}

func checkInBrowser(t *testing.T, content, want string) {
	t.Helper()
	browser := ""
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium", "chromium-headless-shell"} {
		if path, err := exec.LookPath(name); err == nil {
			browser = path
		}
	}
	if browser == "" {
		t.Skip("Chromium is not installed")
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "report.html")
	testkit.Must(0, os.WriteFile(path, []byte(content), 0o600))
	shown, err := exec.CommandContext(t.Context(), browser, "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+folder, "--dump-dom", "file://"+path).Output()
	if err != nil || !bytes.Contains(shown, []byte(want)) {
		t.Errorf("%v: got %s, want %s", err, regexp.MustCompile(`seen[^<]*`).Find(shown), want)
	}
}

func TestEveryObjectiveGetsItsPage(t *testing.T) {
	share := regexp.MustCompile(`%</td><td class="number">([-+0-9.e]+)<`)
	for _, variant := range testkit.Variants() {
		c := variant.NewCase(t, 3, 9)
		p := c.RandomPartition(3)
		r := report.Report{Graph: c.Graph, Result: testkit.Must(modmax.Refine(t.Context(), c.Graph, p, modmax.Options{Objective: variant.Objective, Resolution: c.Gamma}))}
		content, sum := page(r), 0.0
		for _, match := range share.FindAllStringSubmatch(content, -1) {
			sum += testkit.Must(strconv.ParseFloat(match[1], 64))
		}
		heading := variant.String() + " at resolution"
		if !variant.HasResolution() {
			heading = variant.String() + "</p>"
		}
		if want := c.Q(r.Result.Partition); math.Abs(sum-want) > 1e-5 || !strings.Contains(content, heading) {
			t.Errorf("%v: the communities add up to %v, not %v", variant, sum, want)
		}
		if strings.Contains(content, "<ellipse") != variant.Bipartite || strings.Contains(content, "NaN") {
			t.Errorf("%v: the picture is wrong", variant)
		}
	}
}

func TestThePageCallsNothingProvedThatAListOfOpenSubproblemsLeavesOut(t *testing.T) {
	g := testkit.Planted(t, 1, 1, 20_000, 5, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result := testkit.Must(modmax.Refine(ctx, g, graph.Singletons(g.Vertices()), modmax.Options{}))
	var page strings.Builder
	testkit.Must(0, report.Report{Graph: g, Result: result}.WriteHTML(&page))
	if !result.Refinement.MoreAreOpen || strings.Contains(page.String(), "pairs proved") || !strings.Contains(page.String(), "not known") {
		t.Error("the page counts proved pairs")
	}
}
