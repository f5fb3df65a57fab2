package xlsx

import (
	"fmt"
	"testing"
)

func TestAnElementCountsOnlyInItsOwnPlaceAndNamespace(t *testing.T) {
	const (
		namespaces = ` xmlns="urn:main" xmlns:own="urn:main" xmlns:x15="urn:other"` +
			` xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"` +
			` xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"`
		sheets = `<sheets><sheet r:id="s"/></sheets>`
		in1904 = `<workbookPr date1904="1"/>` + sheets
		date   = `<row><c s="2"><v>42871</v></c></row>`
		ten    = `<row><c><v>10</v></c></row>`
	)
	part := func(name, root, content string) parts {
		return parts{"book/" + name + ".xml": "<" + root + namespaces + ">" + content + "</" + root + ">"}
	}
	book := func(content string) []byte { return pack(date, "", part("main", "workbook", content)) }
	sheet := func(rows, after string) []byte {
		return pack("", "", part("sheet", "worksheet", "<sheetData>"+rows+"</sheetData>"+after))
	}
	cell := func(content string) []byte { return sheet("<row>"+content+"</row>", "") }
	styles := func(content string) []byte { return pack(date, "", part("styles", "styleSheet", content)) }
	shared := func(content string) []byte {
		return pack("<row>"+firstShared+"</row>", "", part("strings", "sst", content))
	}
	extension := func(content string) string { return "<extLst><ext>" + content + "</ext></extLst>" }
	either := func(choice, fallback string) string {
		return "<mc:AlternateContent><mc:Choice>" + choice + "</mc:Choice><mc:Fallback>" + fallback + "</mc:Fallback></mc:AlternateContent>"
	}
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"1904 and an extension":     {book(in1904 + extension(`<x15:workbookPr chartTrackingRefBase="1"/>`)), "2021-05-17"},
		"1904 and a namesake":       {book(in1904 + `<x15:workbookPr/>`), "2021-05-17"},
		"1904 only in an extension": {book(sheets + extension(`<workbookPr date1904="1"/>`)), "2017-05-16"},
		"a foreign attribute":       {book(`<workbookPr x15:date1904="1"/><sheets><sheet x15:id="u" r:id="s"/></sheets>`), "2017-05-16"},
		"a sheet in an extension":   {book(sheets + extension(`<sheets><sheet r:id="none"/></sheets>`)), "2017-05-16"},
		"inline text and a value":   {cell(`<c t="inlineStr"><v>9</v><is><t>10</t></is></c>`), "10"},
		"a value as inline text":    {cell(`<c t="inlineStr"><v>10</v></c>`), "10"},
		"a number and inline text":  {cell(`<c><v>10</v><is><t>9</t></is></c>`), "10"},
		"an extension in a cell":    {cell(`<c><v>10</v>` + extension(`<v>9</v><c><t>9</t></c>`) + `<x15:v>9</x15:v></c>`), "10"},
		"a foreign formula":         {cell(`<c><v>10</v></c><c><x15:f/></c><x15:c><v>9</v></x15:c>`), "10"},
		"a prefix like a reference": {cell(`<c xmlns:r="urn:r" xmlns:t="s"><v>10</v></c>`), "10"},
		"another prefix of its own": {cell(`<own:c><own:v>10</own:v></own:c>`), "10"},
		"a row in an extension":     {sheet(ten, extension(date)), "10"},
		"alternative rows":          {sheet(either(date, ten)+either(date, ""), ""), "10"},
		"alternative styles":        {styles(`<cellXfs>` + either("<xf/>", "<xf/>") + `<xf/><xf numFmtId="14"/></cellXfs>`), "2017-05-16"},
		"a format for a condition": {
			styles(`<dxfs><dxf><numFmt numFmtId="14" formatCode="0"/></dxf></dxfs><cellXfs><xf/><xf/><xf numFmtId="14"/></cellXfs>`), "2017-05-16",
		},
		"a foreign shared string": {shared(`<x15:si><t>9</t></x15:si><si><t>10</t>` + extension("<t>9</t>") + `</si>`), "10"},
	} {
		row, err := read(c.data)
		if got := fmt.Sprint(row, err); got != "["+c.want+"] <nil>" {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
