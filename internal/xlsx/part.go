package xlsx

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

const (
	maxUnpacked = 16 << 20
	// maxPieces counts tags, attributes and texts, which is what takes time. A filled cell has about eight.
	maxPieces = 1_200_000
	// maxToken bounds what encoding/xml holds at once. It has room for Excel's longest cell, with every character escaped.
	maxToken = 384 << 10
	// maxEquals in one token bounds its attributes, each of which takes ten times its size in memory.
	maxEquals = 4000
	// maxDepth bounds the open elements, which encoding/xml keeps.
	maxDepth = 100
	// maxNamespace bounds the length of the root's namespace, which is compared with that of every element.
	maxNamespace = 500
)

// budget is what may still be read.
type budget struct{ bytes, pieces int }

// part is a stream of XML.
type part struct {
	token xml.Token
	place place
	// err is nil at the part's proper end.
	err error

	decoder *xml.Decoder
	source  *bufio.Reader
	budget  *budget
	// These count within the token that is being read.
	tokenSize, equalsSigns int
}

func (w *Workbook) open(name string) *part {
	file := w.parts[partKey(name)]
	if file == nil {
		return &part{err: ErrDamaged}
	}
	content, err := file.Open() // It reads from memory, and needs no closing.
	if err != nil {
		return &part{err: ErrDamaged}
	}
	p := &part{source: bufio.NewReader(content), budget: &w.budget}
	p.decoder = xml.NewDecoder(p)
	p.decoder.CharsetReader = p.decodeAs
	if mark, _ := p.source.Peek(2); string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		p.source = bufio.NewReader(unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder().Reader(p.source))
		p.decoder.CharsetReader = func(string, io.Reader) (io.Reader, error) { return p, nil }
	}
	return p
}

// decodeAs takes effect once, since a part could otherwise stack decoders without end.
func (p *part) decodeAs(label string, _ io.Reader) (io.Reader, error) {
	p.decoder.CharsetReader = nil
	encoding, err := htmlindex.Get(label)
	if err != nil {
		return nil, err
	}
	p.source = bufio.NewReader(encoding.NewDecoder().Reader(p.source))
	return p, nil
}

// ReadByte is how encoding/xml reads.
func (p *part) ReadByte() (byte, error) {
	p.tokenSize++
	p.budget.bytes--
	if p.tokenSize > maxToken || p.equalsSigns > maxEquals || p.budget.bytes < 0 {
		return 0, ErrTooLarge
	}
	next, err := p.source.ReadByte()
	if next == '=' {
		p.equalsSigns++
	}
	return next, err
}

// Read only makes a part an io.Reader.
func (p *part) Read([]byte) (int, error) {
	return 0, errors.ErrUnsupported
}

// next is false at the end, and after an error.
func (p *part) next() bool {
	if p.err != nil {
		return false
	}
	p.tokenSize, p.equalsSigns = 0, 0
	token, err := p.decoder.Token()
	p.token = token
	p.budget.pieces--
	switch element := token.(type) {
	case xml.StartElement:
		p.budget.pieces -= len(element.Attr)
		p.place.enter(element.Name)
	case xml.EndElement:
		p.place.leave(element.Name)
	}
	switch {
	case errors.Is(err, ErrTooLarge) || p.budget.pieces < 0 || p.place.depth > maxDepth || len(p.place.namespace) > maxNamespace:
		p.err = ErrTooLarge
	case err != nil && !errors.Is(err, io.EOF):
		p.err = ErrDamaged
	}
	return err == nil && p.err == nil
}

// starts reports whether the token opens the element with this path below the root.
func (p *part) starts(path string) (xml.StartElement, bool) {
	start, isStart := p.token.(xml.StartElement)
	return start, isStart && !isWrapper(start.Name) && p.place.is(path)
}

// within moves on, and is false once the element with this path has ended.
func (p *part) within(path string) bool {
	return p.next() && p.place.isWithin(path)
}

// attribute returns the value of an attribute that has no namespace, or "" if there is none.
func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name == (xml.Name{Local: name}) {
			return a.Value
		}
	}
	return ""
}
