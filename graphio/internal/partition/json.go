package partition

import (
	"regexp"
	"strconv"

	"github.com/modmax/modmax/graphio/internal/jsontree"
	"github.com/modmax/modmax/graphio/internal/nodelink"
	"github.com/modmax/modmax/graphio/internal/source"
	"github.com/modmax/modmax/graphio/internal/text"
)

var opensJSON = regexp.MustCompile(`^\s*(\{\s*("([^"\\]|\\.)*"\s*:|\}\s*$)|\[\s*([\[{"]|-?[0-9.]+\s*[,\]]))`)

func (p *File) readJSON(file *source.File, options Options) error {
	root, err := jsontree.Parse(p.text)
	if err != nil {
		return err
	}
	if nodes, _ := nodelink.FindNetwork(root); nodes.Kind != jsontree.Null {
		return p.readAttribute(file, nodelink.Read, options)
	}
	p.entries, p.named, err = jsonEntries(root, options.Column)
	return err
}

// jsonPartition unwraps a report, and files like it.
func jsonPartition(root jsontree.Value) jsontree.Value {
	for _, key := range []string{"partition", "membership", "communities"} {
		if inner := root.Get(key); inner.Kind == jsontree.Object || inner.Kind == jsontree.List && (key != "partition" || len(root.Items) == 1) {
			return inner
		}
	}
	return root
}

// jsonEntries returns the entries of a map from names to labels, of communities as
// lists, or of records. Those of a list of labels have no names.
func jsonEntries(root jsontree.Value, column string) (entries []entry, named bool, err error) {
	root = jsonPartition(root)
	named = root.Kind == jsontree.Object || len(root.Items) > 0 && root.Items[0].Kind != jsontree.Scalar
	for i, item := range root.Items {
		switch {
		case item.Kind == jsontree.Scalar && named == (root.Kind == jsontree.Object):
			entries = append(entries, entry{item.Line, item.Key, item.Text})
		case item.Kind == jsontree.List && item.Kind == root.Items[0].Kind:
			for _, member := range item.Items {
				entries = append(entries, entry{member.Line, nodelink.Name(member), strconv.Itoa(i)})
			}
		case item.Kind == jsontree.Object && root.Kind == jsontree.List && named:
			keys := communityKeys
			if column != "" {
				keys = []string{column}
			}
			label := item.Get(keys...)
			if label.Kind != jsontree.Scalar {
				return nil, false, text.Faultf(item.Line, "this record has no %s; choose a key with --attribute", text.Quote(keys[0]))
			}
			entries = append(entries, entry{item.Line, nodelink.Name(item.Get(vertexKeys...)), label.Text})
		default:
			return nil, false, text.Faultf(item.Line, "the community of %s must be a number or a string", text.Quote(item.Key))
		}
	}
	return entries, named, nil
}
