package network

import (
	"slices"

	"github.com/modmax/modmax/graphio/internal/heading"
	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/internal/option"
)

// idKey is the value of Options.Names that keeps the ids.
const idKey = "id"

// shownNames are the keys of the attributes that drawing programs show.
var shownNames = []string{"name", "label", "sharedname", "title", "nodelabel"}

// ChooseNames names the vertices by the attribute that the user asked for, or else by
// the first of the usual ones that tells all apart.
func (b *Builder) ChooseNames(usual ...string) error {
	if b.Options.Names != "" {
		return b.nameAsAsked(b.Options.Names)
	}
	for _, key := range usual {
		labels := b.VertexAttributes.Values(key, len(b.Names))
		if labels != nil && !b.VertexAttributes.drawn[key] && b.Rename(labels) {
			b.NameKey = key
			return nil
		}
	}
	b.offerNames()
	return nil
}

func (b *Builder) nameAsAsked(asked string) error {
	keys := b.VertexAttributes.AllKeys()
	at := heading.Named(keys, asked)
	switch {
	case at == heading.None && asked == idKey:
		return nil
	case at == heading.None:
		return text.Faultf(0, "no vertex has the attribute %s; %s can choose from %s",
			text.Quote(asked), option.Names, text.QuoteAll(append(keys, idKey)))
	}
	labels := b.VertexAttributes.Values(keys[at], len(b.Names))
	first := make(map[string]int, len(labels))
	for v, label := range labels {
		if label == "" {
			return text.Faultf(0, "%s cannot name the vertices: node %s has none", text.Quote(keys[at]), text.Quote(b.Names[v]))
		}
		if other, taken := first[label]; taken {
			return text.Faultf(0, "%s cannot name the vertices: nodes %s and %s are both %s",
				text.Quote(keys[at]), text.Quote(b.Names[other]), text.Quote(b.Names[v]), text.Quote(label))
		}
		first[label] = v
	}
	b.Rename(labels)
	b.NameKey = keys[at]
	return nil
}

// offerNames tells of an attribute that people would know the vertices by.
func (b *Builder) offerNames() {
	keys := b.VertexAttributes.AllKeys()
	for _, shown := range shownNames {
		at := heading.Find(keys, shown)
		if at == heading.None {
			continue
		}
		if labels := b.VertexAttributes.Values(keys[at], len(b.Names)); canName(labels) && !slices.Equal(labels, b.Names) {
			b.Notice("the vertices are named by their ids, such as %s; %s names them as in %s",
				text.Quote(b.Names[0]), option.With(option.Names, keys[at]), text.Quote(labels[0]))
			return
		}
	}
}

func canName(labels []string) bool { return !slices.Contains(labels, "") && text.AllDistinct(labels) }

// Rename takes labels for names if each vertex has its own, and keeps the ids as
// another way to refer to them.
func (b *Builder) Rename(labels []string) bool {
	const unfit = "some labels are missing or repeated, so they do not name the vertices"
	if slices.Equal(labels, b.Names) {
		return true
	}
	if !canName(labels) {
		if !slices.Contains(message.Strings(b.Notices), unfit) {
			b.Notice(unfit)
		}
		return false
	}
	b.IDs, b.Names = b.Names, labels
	return true
}
