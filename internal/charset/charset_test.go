package charset

import (
	"cmp"
	"testing"
)

func TestDecode(t *testing.T) {
	const refused = "refused"
	for _, c := range []struct{ data, label, want string }{
		{"\xef\xbb\xbfü", "", "ü"},
		{"\xfe\xff\x00\xfc\xd8\x3d\xde\x00", "", "ü😀"},
		{"\xff\xfe\x00\x00\xfc\x00\x00\x00", "", "ü"},
		{"\x00a\x00\xfc", "", "aü"},
		{"\xff\xfe\xfd\xff", "", "\uFFFD"},
		{"\x80\xfc", "ISO-8859-1", "€ü"},
		{"\x81", "IBM850", "ü"},
		{"\xfc", "", refused},
		{"\xff\xfe\x3d\xd8a\x00", "", refused},
		{"\xff\xfea\x00b", "", refused},
		{"\x81", "windows-1252", refused},
		{"a", "utf-7", refused},
	} {
		label, data := Sniff([]byte(c.data))
		got, err := Decode(data, cmp.Or(label, c.label))
		if err != nil {
			got = refused
		}
		if got != c.want {
			t.Errorf("%q as %q gave %q, want %q", c.data, c.label, got, c.want)
		}
	}
}
