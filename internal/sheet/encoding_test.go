package sheet

import "testing"

func TestAListIsDecodedAsAnImportIsUnlessAnEncodingIsChosen(t *testing.T) {
	for _, c := range []struct{ cell, chosen, want string }{
		{"R\xe9my C\x9cur", "", "Rémy Cœur in windows-1252"},
		{"Dell\x92oro", "", "Dell’oro in windows-1252"},
		{"50 \x80", "", "50 € in windows-1252"},
		{"J\x9frg\r", "", "JŸrg in windows-1252"},
		{"J\x9frg", "macintosh", "Jürg in macintosh"},
		{"J\x81rg", "", ErrEncoding.Error()},
		{"J\x81rg", "IBM850", "Jürg in IBM850"},
		{"Jürg", "", "Jürg in "},
		{"Jürg", "no such encoding", "Jürg in "},
		{"Jürg\nJ\xfcrg", "", "2: the file is UTF-8, but this line is not"},
		{"\x81a\x00", "", errNotText.Error()},
	} {
		var got string
		if table, err := Read([]byte(c.cell), Source{Encoding: c.chosen}, func([]string) int { return 0 }); err != nil {
			got = err.Error()
		} else {
			got = table.Rows[0].Cells[0] + " in " + table.Encoding
		}
		if got != c.want {
			t.Errorf("%q as %q: got %q, want %q", c.cell, c.chosen, got, c.want)
		}
	}
}
