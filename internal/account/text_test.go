package account

import (
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

func TestFoldIgnoresCaseAndComposition(t *testing.T) {
	for r := range rune(0x20000) {
		text, other := string(r), string(unicode.SimpleFold(r))
		if Fold(text) != Fold(other) || Fold(text) != Fold(norm.NFD.String(text)) || Fold(text) != Fold(Fold(text)) {
			t.Errorf("%U: %q, %q and %q fold apart", r, text, other, norm.NFD.String(text))
		}
	}
}

// Keys are stored, so they must not change between releases.
func TestNameKeysStayAsStored(t *testing.T) {
	for name, key := range map[string]string{
		"Anna ": "anna", " Anna": " anna", "ÄRGER": "a\u0308rger", "Straße": "strasse", "ΟΔΟΣ": "οδοσ", "İ": "i\u0307",
	} {
		if got := NameKey(name); got != key {
			t.Errorf("%q has the key %q, want %q", name, got, key)
		}
	}
}

// An index entry holds about 2,700 bytes, of which the roles may take 360.
func TestTheLongestKeyFitsAnIndex(t *testing.T) {
	for r := range rune(0x30000) {
		if text := string(r); len(Fold(text))*maxName/utf16Length(text) > 2304 {
			t.Errorf("a name of %U alone has a key that is too long", r)
		}
	}
}
