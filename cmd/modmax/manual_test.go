package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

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

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(command *cobra.Command) {
		if !strings.Contains(command.Example, command.CommandPath()) {
			t.Errorf("%s has none", command.CommandPath())
		}
		for _, member := range command.Commands() {
			check(member)
		}
	}
	check(new(app).rootCommand())
}
