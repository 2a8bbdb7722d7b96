package main

import (
	"slices"

	"github.com/spf13/cobra"
)

// The headings of the help.
const (
	finding  = "Find communities"
	checking = "Check results"
	handling = "Work with graphs"
)

type commandEntry struct {
	name, heading string
	build         func(*app) *cobra.Command
}

// commandEntries has the commands in the order of the help.
var commandEntries = []commandEntry{
	{"solve", finding, (*app).solveCommand},
	{"refine", finding, (*app).refineCommand},
	{"prove", finding, (*app).proveCommand},
	{"sweep", finding, (*app).sweepCommand},
	{"detect", finding, (*app).detectCommand},
	{"verify", checking, (*app).verifyCommand},
	{"score", checking, (*app).scoreCommand},
	{"compare", checking, (*app).compareCommand},
	{"inspect", handling, (*app).inspectCommand},
	{"convert", handling, (*app).convertCommand},
	{"instances", handling, (*app).instancesCommand},
	{"highs", "", (*app).highsCommand},
	{"bench", "", (*app).benchCommand},
}

// addCommands builds only the command that the arguments begin with, if they do. Declaring the flags of all takes
// longer than to cluster a small graph.
func (a *app) addCommands(root *cobra.Command, arguments []string) {
	isNamed := func(entry commandEntry) bool { return len(arguments) > 0 && arguments[0] == entry.name }
	if named := slices.IndexFunc(commandEntries, isNamed); named >= 0 {
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(commandEntries[named].build(a))
		return
	}
	for _, entry := range commandEntries {
		if entry.heading != "" && !root.ContainsGroup(entry.heading) {
			root.AddGroup(&cobra.Group{ID: entry.heading, Title: entry.heading + ":"})
		}
		command := entry.build(a)
		command.GroupID = entry.heading
		root.AddCommand(command)
	}
	root.AddCommand(methodsTopic())
	if a.pipe == nil {
		addCompletion(root)
	}
}
