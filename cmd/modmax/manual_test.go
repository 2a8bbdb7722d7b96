package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/modmax/modmax/certificate"
	"github.com/modmax/modmax/graph"
	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/testkit"
)

// usersFiles are those that the manual takes the reader to have.
const usersFiles = `
-- graph.txt --
a b
b c
c a
c d
d e
e f
f d
-- partition.tsv --
a 1
b 1
c 2
d 2
e 3
f 3
`

// TestTheManualsCommandsWork runs the lines of each page that begin with modmax.
func TestTheManualsCommandsWork(t *testing.T) {
	command, folder := regexp.MustCompile(`(?m)^modmax .*$`), t.TempDir()
	block := regexp.MustCompile("(?s)```sh\n.*?```")
	for _, page := range append(testkit.Must(filepath.Glob("../../docs/*.md")), "../../README.md") {
		var script strings.Builder
		blocks := strings.Join(block.FindAllString(string(testkit.Must(os.ReadFile(page))), -1), "\n")
		for _, line := range command.FindAllString(blocks, -1) {
			if !strings.HasPrefix(line, "modmax bench") {
				fmt.Fprintf(&script, "exec sh -c '%s'\n", strings.ReplaceAll(line, "'", "''"))
			}
		}
		if script.Len() > 0 {
			name := strings.TrimSuffix(filepath.Base(page), ".md") + ".txtar"
			testkit.Must(0, os.WriteFile(filepath.Join(folder, name), []byte("[!exec:sh] skip\n"+script.String()+usersFiles), 0o600))
		}
	}
	testscript.Run(t, testscript.Params{Dir: folder})
}

// TestTheManualPrintsWhatItShows runs the sessions, in which a command follows a dollar sign. Only times may differ.
func TestTheManualPrintsWhatItShows(t *testing.T) {
	session, folder := regexp.MustCompile("(?s)```console\n(.*?)```"), t.TempDir()
	withoutTime := regexp.MustCompile(`(?m)^Time .*\n`)
	for _, page := range []string{"../../README.md", "../../docs/tutorial.md"} {
		script, files, count := "[!exec:sh] skip\n", "", 0
		for _, block := range session.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(page))), -1) {
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(block[1], -1)[1:] {
				command, output, _ := strings.Cut(step, "\n")
				count++
				// Whether HiGHS is installed is not the manual's to say.
				script += fmt.Sprintf("exec sh -c '%s >all 2>&1 && sed -e \"/^Time /d\" -e \"/HiGHS is not/d\" all'\ncmp stdout %d.txt\n", command, count)
				files += fmt.Sprintf("-- %d.txt --\n%s", count, withoutTime.ReplaceAllString(output, ""))
			}
		}
		if count == 0 {
			t.Errorf("%s has no session", page)
		}
		testkit.Must(0, os.WriteFile(filepath.Join(folder, filepath.Base(page)+".txtar"), []byte(script+files), 0o600))
	}
	testscript.Run(t, testscript.Params{Dir: folder})
}

func TestTheCertificatesInTheManualVerify(t *testing.T) {
	examples := regexp.MustCompile("(?s)```json\n(.*?)```").FindAllStringSubmatch(string(testkit.Must(os.ReadFile("../../docs/certificates.md"))), -1)
	g := testkit.Must(graph.NewNamed(strings.Split("abcdef", ""), testkit.Pairs(0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 5, 5, 3)))
	for i, want := range []string{"optimal", "pair-optimal"} {
		if v, err := certificate.Verify(t.Context(), g, strings.NewReader(examples[i][1])); err != nil || v.Status != want {
			t.Errorf("example %d: %v, %v", i, v, err)
		}
	}
}

func TestHelpGroupsTheFlagsAndLeavesTheParametersToTheirPage(t *testing.T) {
	help := func(arguments ...string) string {
		var out strings.Builder
		run(t.Context(), arguments, strings.NewReader(""), &out, &out)
		return out.String()
	}
	if solve := help("solve", "--help"); !strings.Contains(solve, "What is maximised:\n      --resolution") || strings.Contains(solve, "--cnts") {
		t.Errorf("got %s", solve)
	}
	if methods := help("help", "methods"); !strings.Contains(methods, "--cnts-tenure") || slices.ContainsFunc(heuristics.Methods(), func(name string) bool { return !strings.Contains(methods, " "+name+" ") }) {
		t.Errorf("got %s", methods)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(command *cobra.Command) {
		if !command.IsAdditionalHelpTopicCommand() && !strings.Contains(command.Example, command.CommandPath()) {
			t.Errorf("%s has none", command.CommandPath())
		}
		for _, member := range command.Commands() {
			check(member)
		}
	}
	check(new(app).rootCommand(nil))
}
