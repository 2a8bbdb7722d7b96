package source

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// maxMembers is far more than come with one graph.
const maxMembers = 10_000

var errManyMembers = fmt.Errorf("the archive has more than %d members; unpack it and pass the graph", maxMembers)

func baseName(member string) string {
	return strings.ToLower(path.Base(strings.ReplaceAll(member, `\`, "/")))
}

// isClutter reports whether a member is of a kind that is never the graph.
func isClutter(member string) bool {
	hidden := func(part string) bool {
		return part == "__MACOSX" || strings.HasPrefix(part, ".") && part != "." && part != ".."
	}
	if slices.ContainsFunc(strings.FieldsFunc(member, func(r rune) bool { return r == '/' || r == '\\' }), hidden) {
		return true
	}
	base := baseName(member)
	stem, _, _ := strings.Cut(base, ".")
	isProse := slices.Contains([]string{"", ".txt", ".md", ".rst", ".html", ".cff", ".bib"}, path.Ext(base))
	// A table such as citation.csv or license.edges is data.
	return stem == "readme" || base == "thumbs.db" || base == "desktop.ini" || base == "citation.cff" || base == "citation.bib" ||
		isProse && (strings.Contains(stem, "readme") || slices.Contains([]string{"license", "licence", "copying", "copyright"}, stem))
}

func isKONECTGraph(member string) bool { return strings.HasPrefix(baseName(member), "out.") }

func isKONECTExtra(member string) bool {
	stem, _, _ := strings.Cut(baseName(member), ".")
	return stem == "meta" || stem == "ent" || stem == "rel"
}

// chooseMember returns the index of the one that can be the graph.
func chooseMember(members []string) (int, error) {
	candidates := slices.DeleteFunc(slices.Clone(members), isClutter)
	if slices.ContainsFunc(candidates, isKONECTGraph) {
		candidates = slices.DeleteFunc(candidates, isKONECTExtra)
	}
	switch {
	case len(members) == 0:
		return 0, errors.New("the archive is empty")
	case len(candidates) == 0:
		return 0, fmt.Errorf("the archive has no data, only %s", text.QuoteAll(members))
	case len(candidates) > 1:
		return 0, fmt.Errorf("the archive has %d files, %s; unpack it and pass the one that is meant", len(candidates), text.QuoteAll(candidates))
	}
	return slices.Index(members, candidates[0]), nil
}

func (l layer) loadMember(r io.Reader, name string, size int64) (*File, error) {
	file, err := l.inner(r, name, size).load()
	if err != nil {
		return nil, blame(name, err)
	}
	file.Member = cmp.Or(file.Member, name)
	return file, nil
}
