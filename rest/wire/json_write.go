package wire

import (
	"fmt"
	"strings"
)

func (f Format) appendJSONRecord(b []byte, t *Type, record Record) []byte {
	b = append(b, '{')
	for i := range t.Members {
		m := &t.Members[i]
		if value := record[m.Name]; value != nil {
			b = append(f.appendJSONString(appendComma(b), m.Name), ':')
			b = f.appendJSONValue(b, m, value)
		}
	}
	return append(b, '}')
}

func (f Format) appendJSONValue(b []byte, m *Member, value any) []byte {
	switch v := value.(type) {
	case string:
		return f.appendJSONString(b, v)
	case []Record:
		return f.appendJSONList(b, m.Of, v, true, true)
	case []any:
		b = append(b, '[')
		for _, item := range v {
			b = f.appendJSONValue(appendComma(b), m, item)
		}
		return append(b, ']')
	}
	return appendScalar(b, value)
}

func (f Format) appendJSONList(b []byte, t *Type, records []Record, first, last bool) []byte {
	if first {
		b = append(b, '[')
	}
	for i, record := range records {
		if i > 0 || !first {
			b = append(b, ',')
		}
		b = f.appendJSONRecord(b, t, record)
	}
	if last {
		b = append(b, ']')
	}
	return b
}

func (f Format) appendJSONError(b []byte, e Error) []byte {
	b = f.appendJSONString(append(b, `{"Message":`...), e.Message)
	if len(e.ModelState) > 0 {
		b = append(b, `,"ModelState":{`...)
		for _, entry := range e.ModelState {
			b = append(f.appendJSONString(appendComma(b), entry.Key), ":["...)
			for _, message := range entry.Messages {
				b = f.appendJSONString(appendComma(b), message)
			}
			b = append(b, ']')
		}
		b = append(b, '}')
	}
	return append(b, '}')
}

// appendComma writes one unless an object or a list has just begun.
func appendComma(b []byte) []byte {
	if last := b[len(b)-1]; last == '{' || last == '[' {
		return b
	}
	return append(b, ',')
}

// appendJSONString escapes what Json.NET does, and markup too where a browser might take the answer for a page.
func (f Format) appendJSONString(b []byte, text string) []byte {
	b = append(b, '"')
	start := 0
	for i, r := range text {
		markup := f == JSONInHTML && (r == '<' || r == '>' || r == '&')
		if r >= ' ' && r != '"' && r != '\\' && r != '\u0085' && r != '\u2028' && r != '\u2029' && !markup {
			continue
		}
		b, start = append(b, text[start:i]...), i+len(string(r))
		if short := strings.IndexRune("\"\\\b\f\n\r\t", r); short >= 0 {
			b = append(b, '\\', `"\bfnrt`[short])
		} else {
			b = fmt.Appendf(b, `\u%04x`, r)
		}
	}
	return append(append(b, text[start:]...), '"')
}
