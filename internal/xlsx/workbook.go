// Package xlsx reads the cells of a workbook, at a bounded cost in time and memory.
//
// It is ours because excelize builds styles, shared strings and each row whole before its caller can count them,
// so that a file of 3 kB takes 2 GB. This reads each part as a stream, and only as far as a cell needs it.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"path"
	"strings"
)

// The errors of this package.
var (
	ErrDamaged  = errors.New("this is no workbook, or a damaged one")
	ErrTooLarge = errors.New("the workbook holds too much")
	ErrTooWide  = errors.New("a row has too many columns")
)

// Workbook is an open file. All that is read from it shares one budget.
type Workbook struct {
	// Sheets are the visible ones.
	Sheets []Sheet

	parts   map[string]*zip.File
	budget  budget
	strings sharedStrings
}

// Sheet names the part that holds its cells.
type Sheet string

// Open finds the sheets.
func Open(data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, ErrDamaged
	}
	w := &Workbook{parts: map[string]*zip.File{}, budget: budget{bytes: maxUnpacked, pieces: maxPieces}}
	var unpacked uint64
	for _, file := range archive.File {
		// The archive's own figures can be trusted, since archive/zip refuses an entry that is longer.
		unpacked += min(file.UncompressedSize64, maxUnpacked+1)
		w.parts[partKey(file.Name)] = file
	}
	if unpacked > maxUnpacked {
		return nil, ErrTooLarge
	}
	return w, w.findSheets()
}

// partKey is the same for the spellings of one part's name.
func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

func (w *Workbook) findSheets() error {
	root, err := w.relationsOf("/")
	if err != nil {
		return err
	}
	main := root.byKind["officeDocument"]
	related, err := w.relationsOf(main)
	if err != nil {
		return err
	}
	w.strings.partName = related.byKind["sharedStrings"]
	return w.eachElement(main, "sheet", func(sheet xml.StartElement) {
		if state := attribute(sheet, "state"); state == "" || state == "visible" {
			w.Sheets = append(w.Sheets, Sheet(related.byID[attribute(sheet, "id")]))
		}
	})
}

// relations are the names of the parts that one part refers to.
type relations struct{ byID, byKind map[string]string }

func (w *Workbook) relationsOf(name string) (relations, error) {
	dir, file := path.Split(name)
	found := relations{map[string]string{}, map[string]string{}}
	err := w.eachElement(dir+"_rels/"+file+".rels", "Relationship", func(relation xml.StartElement) {
		target := attribute(relation, "Target")
		if !strings.HasPrefix(target, "/") {
			target = dir + target
		}
		found.byID[attribute(relation, "Id")] = target
		found.byKind[path.Base(attribute(relation, "Type"))] = target
	})
	return found, err
}

// eachElement is for the parts that list other parts, and so are short.
func (w *Workbook) eachElement(partName, element string, use func(xml.StartElement)) error {
	const mostListed, longestName = 5000, 500
	if len(partName) > longestName {
		return ErrDamaged
	}
	p := w.open(partName)
	for count := 0; p.next(); {
		if start, isStart := p.starts(element); isStart {
			if count++; count > mostListed {
				return ErrTooLarge
			}
			use(start)
		}
	}
	return p.err
}
