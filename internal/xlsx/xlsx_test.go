package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

type parts = map[string]string

// pack makes a workbook of one sheet, under book/ where Excel has xl/.
func pack(rows, shared string, others parts) []byte {
	all := parts{
		"_rels/.rels":   `<Relationships><Relationship Id="1" Type="x/officeDocument" Target="book/main.xml"/></Relationships>`,
		"book/main.xml": `<workbook><sheets><sheet state="hidden" r:id="none"/><sheet r:id="s"/></sheets></workbook>`,
		"book/_rels/main.xml.rels": `<Relationships><Relationship Id="s" Type="x/worksheet" Target="/book/Sheet.xml"/>` +
			`<Relationship Id="t" Type="x/sharedStrings" Target="../book/strings.xml"/>` +
			`<Relationship Id="u" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"book/sheet.xml":   "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"book/styles.xml":  stylesWith(`<xf/><xf numFmtId="164"/><xf numFmtId="14"/>`, "0000"),
		"book/strings.xml": "<sst>" + shared + "</sst>",
	}
	maps.Copy(all, others)
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for name, content := range all {
		file, _ := archive.Create(name)
		_, _ = file.Write([]byte(content))
	}
	_ = archive.Close()
	return packed.Bytes()
}

// stylesWith takes the cells' styles, and the code of format 164.
func stylesWith(styles, code string) string {
	return `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + code + `"/></numFmts>` +
		`<cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs>` + styles + `</cellXfs></styleSheet>`
}

func read(data []byte) (last []string, err error) {
	workbook, err := Open(data)
	if err != nil {
		return nil, err
	}
	for _, sheet := range workbook.Sheets {
		_, sheetErr := workbook.ReadRows(sheet, 100, func(_ int, cells []string) error {
			last = cells
			return nil
		})
		err = errors.Join(err, sheetErr)
	}
	return last, err
}

const (
	someStrings = `<si><t>plain</t></si><si><r><t>Jü</t></r><r><rPr><b/></rPr><t>rg</t></r><rPh><t>aid</t></rPh></si><si/>`
	firstShared = `<c t="s"><v>0</v></c>`
)

var sampleRows = map[string]string{
	`<c r="B1" t="s"><v>1</v></c><c s="" t="s"><v> 0 </v></c><c t="s"><v>2</v></c>`:                          `["" "Jürg" "plain"]`,
	`<c r="c9" t="inlineStr"><is><t>a &amp; <![CDATA[<b>]]></t></is></c>`:                                    `["" "" "a & <b>"]`,
	`<c t="str"><f>A1&amp;B1</f><v>joined</v></c><c><v>42</v></c><c r="XFD1" s="3"/>`:                        `["joined" "42"]`,
	`<c t="inlineStr"><is><t>two_x000D_lines _x005F_x0041_</t></is></c>`:                                     `["two\rlines _x0041_"]`,
	`<c t="str"><v>a_xD83D__xDE00_</v></c>`:                                                                  `["a😀"]`,
	`<c s="1"><v>42</v></c><c s="2"><v>44333</v></c><c s=""><v>1.10</v></c><c s="9"><v>1</v></c>`:            `["0042" "2021-05-17" "1.1" "1"]`,
	`<c t="e"><v>#N/A</v></c><c><f t="shared" si="0"/></c><c t="str"><f>""</f><v/></c><c t="b"><v>1</v></c>`: `["#N/A" "#FORMULA!" "" "TRUE"]`,
	`<c t="s"><v>3</v></c>`:   ErrDamaged.Error(),
	`<c t="s"><v>-1</v></c>`:  ErrDamaged.Error(),
	`<c><v>1`:                 ErrDamaged.Error(),
	`<c r="CW1"><v>1</v></c>`: ErrTooWide.Error(),
}

func TestCellsReadAsTheyAreShown(t *testing.T) {
	for cells, want := range sampleRows {
		row, err := read(pack("<row>"+cells+"</row>", someStrings, nil))
		got := fmt.Sprintf("%q", row)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", cells, got, want)
		}
	}
	for label, encoding := range map[string]encoding.Encoding{
		"ISO-8859-1": charmap.ISO8859_1, "UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	} {
		shared, _ := encoding.NewEncoder().String(`<?xml version="1.0" encoding="` + label + `"?><sst><si><t>Jürg</t></si></sst>`)
		if row, err := read(pack("<row>"+firstShared+"</row>", "", parts{"book/strings.xml": shared})); fmt.Sprint(row, err) != "[Jürg] <nil>" {
			t.Errorf("in %s: got %q and %v", label, row, err)
		}
	}
}

type costly struct {
	data []byte
	want error
}

// costlyWorkbooks are small files that unpack to much.
func costlyWorkbooks() map[string]costly {
	many := strings.Repeat
	item := func(text string) string { return "<si><t>" + text + "</t></si>" }
	row := func(cells string) string { return "<row>" + cells + "</row>" }
	return map[string]costly{
		"one string in 16,000 cells": {pack(row(many(firstShared, 16_000)), item(many("x", 32_767)), nil), ErrTooWide},
		"a longer string":            {pack(row(many(firstShared, 16_000)), item(many("x", 15<<20)), nil), ErrTooLarge},
		"3 million styles":           {pack(row(firstShared), item("x"), parts{"book/styles.xml": many("<xf/>", 3_000_000)}), nil},
		"and a number":               {pack(row("<c><v>1</v></c>"), "", parts{"book/styles.xml": stylesWith(many("<xf/>", 3_000_000), "")}), ErrTooLarge},
		"a long format": {pack(many(row(many("<c><v>1</v></c>", 100)), 3000), "", parts{
			"book/styles.xml": stylesWith(`<xf numFmtId="164"/>`, many("0", 255)),
		}), ErrTooLarge},
		"900,000 unused strings": {pack(row(firstShared), many(item("x"), 900_000), nil), nil},
		"the last of them":       {pack(row(`<c t="s"><v>899999</v></c>`), many(item("x"), 900_000), nil), ErrTooLarge},
		"long strings":           {pack(row(`<c t="s"><v>400</v></c>`), many(item(many("x", 32_000)), 500), nil), ErrTooLarge},
		"escapes":                {pack(many(row("<c><v>"+many("_x0041_", 4000)+"</v></c>"), 500), "", nil), nil},
		"runs":                   {pack(row("<c><is>"+many("<t>"+many("x", 1000)+"</t>", 15_000)+"</is></c>"), "", nil), ErrTooLarge},
		"empty rows":             {pack(many("<row/>", 2_500_000), "", nil), ErrTooLarge},
		"depth":                  {pack(many("<a>", 5_000_000), "", nil), ErrTooLarge},
		"attributes":             {pack(many("<row "+many(`a="" `, 70_000)+"/>", 40), "", nil), ErrTooLarge},
		"sheets":                 {pack("", "", parts{"book/main.xml": "<workbook><sheets>" + many(`<sheet r:id="s"/>`, 900_000)}), ErrTooLarge},
		"a long namespace":       {pack("", "", parts{"book/sheet.xml": `<worksheet xmlns="` + many("x", 300_000) + `"/>`}), ErrTooLarge},
		"padding":                {pack("", "", parts{"padding": many(" ", 17<<20)}), ErrTooLarge},
	}
}

// It counts all that is ever allocated, which is more than is held at any one time.
func TestASmallFileCannotCostMuch(t *testing.T) {
	for name, c := range costlyWorkbooks() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(c.data)
		runtime.ReadMemStats(&after)
		if megabytes := (after.TotalAlloc - before.TotalAlloc) >> 20; !errors.Is(err, c.want) || megabytes > 150 {
			t.Errorf("%s: got %v after %d MB, want %v", name, err, megabytes, c.want)
		}
	}
}

func BenchmarkCostlyWorkbooks(b *testing.B) {
	for name, c := range costlyWorkbooks() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, _ = read(c.data)
			}
		})
	}
}

func FuzzWorkbook(f *testing.F) {
	for cells := range sampleRows {
		f.Add("<row>"+cells+"</row>", someStrings, "", "")
	}
	f.Add("", "", "book/main", `<workbook><sheets><sheet r:id="t"/></sheets></workbook>`)
	f.Fuzz(func(t *testing.T, rows, shared, otherName, other string) {
		for _, data := range [][]byte{pack(rows, shared, parts{otherName[:min(len(otherName), 99)] + ".xml": other}), []byte(other)} {
			row, err := read(data)
			isKnown := err == nil || errors.Is(err, ErrDamaged) || errors.Is(err, ErrTooLarge) || errors.Is(err, ErrTooWide)
			if !isKnown || len(row) > 100 || len(row) > 0 && row[len(row)-1] == "" {
				t.Errorf("got %q and %v", row, err)
			}
		}
	})
}
