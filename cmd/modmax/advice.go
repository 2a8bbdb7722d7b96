package main

import (
	"cmp"
	"regexp"
)

// libraryOption finds the name of one in a message. It also finds quoted text, and paths, which
// are the user's, so as to pass over them.
var libraryOption = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|[\w./-]*Options\.\w+[.:]?\w*`)

var flagOf = map[string]string{
	"PartitionOptions.Column":       "--attribute",
	"PartitionOptions.Layout":       "--layout",
	"PartitionOptions.MissingAlone": "--missing singleton",

	"Options.Bipartite":  "--bipartite",
	"Options.Directed":   "--directed",
	"Options.Duplicates": "--duplicates",
	"Options.Format":     "--format",
	"Options.Header":     "--header",
	"Options.Names":      "--names",
	"Options.Negative":   "--negative",
	"Options.Sheet":      "--sheet",
	"Options.Skip":       "--skip",
	"Options.Source":     "--source",
	"Options.Target":     "--target",
	"Options.Unweighted": "--unweighted",
	"Options.Weight":     "--weight",
}

// inFlags gives the library's advice in the words of the command.
func inFlags(message string) string {
	return libraryOption.ReplaceAllStringFunc(message, func(found string) string {
		return cmp.Or(flagOf[found], found)
	})
}
