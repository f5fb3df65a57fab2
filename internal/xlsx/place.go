package xlsx

import (
	"bytes"
	"encoding/xml"
)

// place is where in a part the reader stands. A name alone does not say what an element means,
// because extensions use the same names in other places and namespaces.
type place struct {
	// path names the open elements below the root, such as /sheetData/row. One of another namespace is a question mark.
	path  []byte
	depth int
	// namespace is the root's.
	namespace string
}

// isWrapper recognises the elements around what a file offers to readers that know no extension.
// Their content counts as if it stood in their place.
func isWrapper(name xml.Name) bool {
	const compatibility = "http://schemas.openxmlformats.org/markup-compatibility/2006"
	return name.Space == compatibility && (name.Local == "AlternateContent" || name.Local == "Fallback")
}

func (p *place) enter(name xml.Name) {
	p.depth++
	switch {
	case p.depth == 1:
		p.namespace = name.Space
	case isWrapper(name):
	case name.Space == p.namespace:
		p.path = append(p.path, '/')
		p.path = append(p.path, name.Local...)
	default:
		p.path = append(p.path, "/?"...)
	}
}

func (p *place) leave(name xml.Name) {
	p.depth--
	if p.depth > 0 && !isWrapper(name) {
		p.path = p.path[:bytes.LastIndexByte(p.path, '/')]
	}
}

func (p *place) is(path string) bool {
	return string(p.path) == path
}

// isWithin reports whether the element with this path is still open. It must have been open at the token before.
func (p *place) isWithin(path string) bool {
	return len(p.path) >= len(path)
}
