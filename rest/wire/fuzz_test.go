package wire

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"flsusers/internal/charset"
)

// fuzz checks what holds for any input: a mistake can be written as a well-formed
// error, and a record comes back the same through our writers. Then it asks the oracle.
func fuzz(f *testing.F, format Format, oracle func(t *testing.T, data []byte, body Body)) {
	for _, e := range examples {
		if e.format == format {
			f.Add([]byte(e.text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		body, err := format.Read(data, "", thing, "thing")
		if err != nil {
			return
		}
		for _, mistake := range body.Mistakes {
			e := Error{"m", []ModelError{{"thing." + mistake.Path, []string{mistake.Message}}}}
			asXML := xmlScanner{text: string(XML.AppendError(nil, e))}
			root, _ := asXML.startTag()
			if asJSON := JSON.AppendError(nil, e); !json.Valid(asJSON) || !utf8.Valid(asJSON) || asXML.skip(root) != nil {
				t.Fatalf("malformed error for %q", mistake)
			}
		}
		if len(body.Mistakes) == 0 && body.Record != nil {
			for _, out := range []Format{JSON, JSONInHTML, XML} {
				written := out.Append(nil, writable, body.Record)
				back, _ := out.Read(written, "", writable, "")
				if again := out.Append(nil, writable, back.Record); len(back.Mistakes) > 0 || !bytes.Equal(again, written) {
					t.Fatalf("%s came back as %s, %v", written, again, back.Mistakes)
				}
			}
		}
		if label, _ := charset.Sniff(data); label == "" && utf8.Valid(data) {
			oracle(t, data, body)
		}
	})
}

func FuzzJSON(f *testing.F) {
	fuzz(f, JSON, func(t *testing.T, data []byte, body Body) {
		var strict struct{ Text *string }
		if json.Unmarshal(data, &strict) != nil || len(body.Mistakes) > 0 && body.Record != nil {
			return
		}
		if len(body.Mistakes) > 0 && !regexp.MustCompile("half of a|levels deep|at most").MatchString(body.Mistakes[0].Message) {
			t.Fatalf("strict JSON was refused: %v", body.Mistakes)
		}
		if strict.Text != nil && body.Record != nil && body.Record["Text"] != *strict.Text {
			t.Fatalf("read %q, but encoding/json read %q", body.Record["Text"], *strict.Text)
		}
	})
}

func FuzzXML(f *testing.F) {
	fuzz(f, XML, func(t *testing.T, data []byte, body Body) {
		var strict struct{ Text []string }
		text, read := body.Record["Text"]
		// encoding/xml lets a reference to a surrogate through as U+FFFD, and matches names in one case only.
		if xml.Unmarshal(data, &strict) != nil || !read || len(strict.Text) != 1 || bytes.Count(bytes.ToLower(data), []byte("text")) > 2 {
			return
		}
		if text != strict.Text[0] && !strings.Contains(strict.Text[0], "\uFFFD") {
			t.Fatalf("read %q, but encoding/xml read %q", text, strict.Text[0])
		}
	})
}

func FuzzForm(f *testing.F) {
	fuzz(f, Form, func(t *testing.T, data []byte, body Body) {
		strict, err := url.ParseQuery(strings.TrimRight(string(data), "\r\n"))
		if err == nil && len(strict) == 1 && strict.Has("Text") && body.Record != nil && body.Record["Text"] != strict.Get("Text") {
			t.Fatalf("read %q, but net/url read %q", body.Record["Text"], strict.Get("Text"))
		}
	})
}
