package wire

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"flsusers/internal/charset"
)

const (
	anID      = "01234567-89ab-cdef-0123-456789abcdef"
	anotherID = "ffffffff-89ab-cdef-0123-456789abcdef"
)

var (
	// writable has the kinds that are both read and written.
	writable = NewType("Test", "Thing",
		Member{Name: "Text", Kind: Text}, Member{Name: "Int", Kind: Int, Nullable: true}, Member{Name: "Bool", Kind: Bool, Nullable: true},
		Member{Name: "Guid", Kind: GUID, Nullable: true, Inherited: true}, Member{Name: "Date", Kind: Date, Nullable: true}, Member{Name: "List", Kind: GUIDList})
	thing = NewType("Test", "Thing", append(slices.Clone(writable.Members),
		Member{Name: "Map", Kind: Dictionary}, Member{Name: "Inner", Kind: Object, Of: writable})...)
)

// outcome is the record, or the first mistake.
func outcome(t testing.TB, format Format, text, label string) string {
	t.Helper()
	body, err := format.Read([]byte(text), label, thing, "thing")
	if err != nil {
		t.Fatal(err)
	}
	if len(body.Mistakes) > 0 {
		return body.Mistakes[0].Path + "! " + body.Mistakes[0].Message
	}
	return strings.TrimPrefix(fmt.Sprint(body.Record), "map")
}

var examples = []struct {
	format     Format
	text, want string
}{
	{JSON, `{Int: 0x1F, Bool: 0.0, Text: -1.50e3, other: [NaN, -Infinity, undefined, {'a': [,]}]}`, "[Bool:false Int:31 Text:-1.50e3]"},
	{JSON, "\u00a0{\"T\\u0065xt\": 'it\\'s \"\\ud83d\\ude00\" /* kept */', Int: ' +7 '} // end", `[Int:7 Text:it's "😀" /* kept */]`},
	{JSON, `{"Text": "first", "text": null}`, "[Text:first]"},
	{JSON, `{"List": {"$id": "2", "$values": ["` + anID + `"]}}`, "[List:[" + anID + "]]"},
	{JSON, `{"Map": {"b": "1", "a": 2}, "Inner": {"Int": 1}}`, "[Inner:map[Int:1] Map:[{b 1} {a 2}]]"},
	{JSON, `/* only a comment */ null`, "[]"},
	{JSON, `{"Inner": {"int": true}}`, "Inner.int! The value of Inner.int is not valid: expected a whole number"},
	{JSON, `{"List": {"a": 1}}`, "List! The value of List is not valid: expected a list"},
	{JSON, `{"List": [[]]}`, "List[0]! The value of List[0] is not valid: expected a GUID"},
	{JSON, `{"Text": "\ud83d!"}`, "Text! The JSON cannot be read at line 1, position 17: an escape is half of a character."},
	{JSON, "{\n\"Text\": \"C:\\data\"}", "Text! The JSON cannot be read at line 2, position 12: expected an escape"},
	{JSON, `{"Bool": True}`, "Bool! The JSON cannot be read at line 1, position 10: expected a value."},
	{JSON, `{"Int": 1 /* open`, "Int! The JSON cannot be read at line 1, position 18: it ends too early."},
	{JSON, `"text"`, "! The JSON cannot be read at line 1, position 1: expected an object."},

	{XML, ` <?xml version="1.0" encoding="utf-16"?><!-- c --><thing a='>'><text>a<!-- c -->&#xD83D;&#xDE00;<?pi?>&#x1B;</text ></thing> <!-- c -->`, "[Text:a😀\x1b]"},
	{XML, `<Thing xmlns:x="http://www.w3.org/2001/XMLSchema-instance"><Text x:nil="false">t</Text><Date x:nil=" 1 "/></Thing>`, "[Text:t]"},
	{XML, `<Thing><Text xmlns="urn:other">theirs</Text><Text>ours</Text></Thing>`, "[Text:ours]"},
	{XML, `<Thing><Map><a>1</a></Map></Thing>`, "[Map:[{a 1}]]"},
	{XML, `<Thing><Text xmlns="urn:other">theirs</Text></Thing>`, "! The value of Text is not valid: expected it in the namespace"},
	{XML, `<Thing xmlns="urn:other"/>`, "! The XML cannot be read at line 1, position 27: expected the element Thing"},
	{XML, `<Thing><Text>a</Text><Text>b</Text></Thing>`, "! The value of Text is not valid: expected the element only once."},
	{XML, `<Thing><Text>a <b>c</b></Text></Thing>`, "! The value of Text is not valid: expected text, not elements."},
	{XML, `<Thing><List>` + anID + `</List></Thing>`, "! The value of List is not valid: expected guid elements."},
	{XML, `<Thing><List><string>` + anID + `</string></List></Thing>`, "! The value of List[0] is not valid: expected guid elements."},
	{XML, `<Thing><Text>a & b</Text></Thing>`, "! The XML cannot be read at line 1, position 19: expected a reference"},
	{XML, `<Thing><Text></Int></Thing>`, "! The XML cannot be read at line 1, position 19: expected the end tag of Text."},
	{XML, `<Thing/><Thing/>`, "! The XML cannot be read at line 1, position 9: expected nothing after the root element."},

	{Form, "text=100%+a;b%zz%41&&=&Int=1\r\n", "[Int:1 Text:100% a;b%zzA]"},
	{Form, "List%5B10%5D=" + anID + "&THING[List][2]=" + anotherID, "[List:[" + anotherID + " " + anID + "]]"},
	{Form, "Inner[Bool]=True&Map.a=1&Date=", "[Inner:map[Bool:true] Map:[{a 1}]]"},
	{Form, "Text[0]=a", "Text! The value of Text is not valid: expected text."},
	{Form, "List[x]=" + anID, "List! The value of List is not valid: expected an index"},
}

func TestRead(t *testing.T) {
	for _, e := range examples {
		if got := outcome(t, e.format, e.text, ""); !strings.HasPrefix(got, e.want) {
			t.Errorf("%s\n got: %s\nwant: %s", e.text, got, e.want)
		}
	}
}

func TestCharsets(t *testing.T) {
	for _, c := range []struct {
		format      Format
		text, label string
	}{
		{XML, "<?xml version='1.0' encoding='ISO-8859-15'?><Thing><Text>\xa4</Text></Thing>", "utf-8"},
		{XML, "<?xml version='1.0' encoding='ISO-8859-15'?><Thing><Text>€</Text></Thing>", "utf-8"},
		{JSON, "\xef\xbb\xbf{Text:'€'}", "windows-1252"},
		{JSON, string(charset.UTF16([]byte("{Text:'€'}"))), ""},
		{Form, string(charset.UTF16([]byte("Text=%E2%82%AC"))), "utf-16"},
		{Form, "Text=%80", "cp1252"},
	} {
		if got := outcome(t, c.format, c.text, c.label); got != "[Text:€]" {
			t.Errorf("%q as %s: %s", c.text, c.label, got)
		}
	}
}

// BenchmarkHostileInput shows that time is linear: each input's MB/s is about the same at both sizes.
func BenchmarkHostileInput(b *testing.B) {
	for name, c := range map[string]struct {
		format        Format
		start, repeat string
	}{
		"JSON comments":  {JSON, "{", "//\n/**/"},
		"JSON escapes":   {JSON, `{"Text":"`, `\n`},
		"JSON lists":     {JSON, `{"List":["` + strings.Repeat(anID+`","`, 999) + anID + `"],`, `"List":[],`},
		"JSON mistakes":  {JSON, "{", `Date:"x",`},
		"XML references": {XML, "<Thing><Text>", "&amp;<!---->"},
		"XML namespaces": {XML, "<Thing" + strings.Repeat(` xmlns:a="b"`, 64) + ">", "<Text/>"},
		"form fields":    {Form, "", "List=&Map.a=&"},
	} {
		for _, size := range []int{1 << 18, 1 << 20} {
			text := c.start + strings.Repeat(c.repeat, size/len(c.repeat))
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					outcome(b, c.format, text, "")
				}
			})
		}
	}
}
