package graphio

import (
	"regexp"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/text"
)

var opensJSON = regexp.MustCompile(`^\s*\{\s*("([^"\\]|\\.)*"\s*:|\}\s*$)`)

// readPartitionJSON reads an object from names to labels, or a report that has one.
func readPartitionJSON(file *source, a *assignment) error {
	root, err := jsontree.Parse(file.text)
	if err != nil {
		return err
	}
	if inner := root.Get("partition"); inner.Kind == jsontree.Object {
		root = inner
	}
	for _, member := range root.Items {
		if member.Kind != jsontree.Scalar {
			return text.Faultf(member.Line, "the community of %s must be a number or a string", text.Quote(member.Key))
		}
		if err := a.assign(member.Line, member.Key, member.Text); err != nil {
			return err
		}
	}
	return nil
}
