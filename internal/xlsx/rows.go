package xlsx

import "encoding/xml"

// ReadRows hands over each row that holds anything, with its values as they are stored. It stops at the first error, also of use.
func (w *Workbook) ReadRows(sheet Sheet, maxColumns int, use func(cells []string) error) error {
	p := w.open(string(sheet))
	for p.next() {
		if _, isStart := p.starts("row"); !isStart {
			continue
		}
		cells, err := w.readRow(p, maxColumns)
		if err == nil && len(cells) > 0 {
			err = use(cells)
		}
		if err != nil {
			return err
		}
	}
	return p.err
}

func (w *Workbook) readRow(p *part, maxColumns int) (cells []string, err error) {
	for column, size := -1, 0; p.within("row"); {
		cell, isStart := p.starts("c")
		if !isStart {
			continue
		}
		column = columnOf(cell, column+1)
		value, err := w.readCell(p, cell)
		size += len(value)
		switch {
		case err != nil:
			return nil, err
		case value == "":
			continue
		case column >= maxColumns:
			return nil, ErrTooWide
		case size > maxSharedText:
			return nil, ErrTooLarge
		}
		for len(cells) <= column {
			cells = append(cells, "")
		}
		cells[column] = value
	}
	return cells, p.err
}

func (w *Workbook) readCell(p *part, cell xml.StartElement) (string, error) {
	value := p.text("c")
	if p.err == nil && value != "" && attribute(cell, "t") == "s" {
		return w.sharedString(value)
	}
	return value, p.err
}

// columnOf reads the letters of a reference such as AB12, and counts from 0. A cell need not have one.
func columnOf(cell xml.StartElement, otherwise int) int {
	const mostLetters = 4
	number := 0
	for i, letter := range []byte(attribute(cell, "r")) {
		letter &^= 'a' - 'A'
		if letter < 'A' || letter > 'Z' || i == mostLetters {
			break
		}
		number = number*26 + int(letter-'A') + 1
	}
	if number == 0 {
		return otherwise
	}
	return number - 1
}
