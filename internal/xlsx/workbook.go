// Package xlsx reads the cells of a workbook, at a bounded cost in time and memory.
//
// It is ours because excelize builds styles, shared strings and each row whole before its caller can count them,
// so that a file of 3 kB takes 2 GB. This reads each part as a stream, and only as far as a cell needs it.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"path"
	"strconv"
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
	styles  styles
	// countsFrom1904 is how old workbooks of the Mac count days.
	countsFrom1904 bool
}

// Sheet is one of a workbook's tabs.
type Sheet struct {
	Name string
	// IsOpen marks the one that a spreadsheet shows first.
	IsOpen bool
	part   string
}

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
	w.styles.partName = related.byKind["styles"]
	position, openTab := 0, ""
	paths := []string{"/workbookPr", "/bookViews/workbookView", "/sheets/sheet"}
	return w.eachElement(main, paths, func(element xml.StartElement) {
		switch element.Name.Local {
		case "workbookPr":
			w.countsFrom1904, _ = strconv.ParseBool(attribute(element, "date1904")) // Most lack it.
		case "workbookView":
			openTab = cmp.Or(openTab, attribute(element, "activeTab"), "0")
		default:
			if state := attribute(element, "state"); state == "" || state == "visible" {
				isOpen := strconv.Itoa(position) == openTab
				w.Sheets = append(w.Sheets, Sheet{attribute(element, "name"), isOpen, related.byID[relationID(element)]})
			}
			position++
		}
	})
}

// relationID returns the r:id by which an element names another part, or "" if it has none.
func relationID(element xml.StartElement) string {
	for _, a := range element.Attr {
		// Strict and transitional workbooks differ in this namespace. A prefix that is not declared stands for itself.
		isRelation := strings.HasSuffix(a.Name.Space, "/relationships") || a.Name.Space == "r"
		if isRelation && a.Name.Local == "id" {
			return a.Value
		}
	}
	return ""
}

// relations are the names of the parts that one part refers to.
type relations struct{ byID, byKind map[string]string }

func (w *Workbook) relationsOf(name string) (relations, error) {
	dir, file := path.Split(name)
	found := relations{map[string]string{}, map[string]string{}}
	err := w.eachElement(dir+"_rels/"+file+".rels", []string{"/Relationship"}, func(relation xml.StartElement) {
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
func (w *Workbook) eachElement(partName string, paths []string, use func(xml.StartElement)) error {
	const mostListed, longestName = 5000, 500
	if len(partName) > longestName {
		return ErrDamaged
	}
	p := w.open(partName)
	for count := 0; p.next(); {
		for _, wanted := range paths {
			start, isStart := p.starts(wanted)
			if !isStart {
				continue
			}
			if count++; count > mostListed {
				return ErrTooLarge
			}
			use(start)
		}
	}
	return p.err
}
