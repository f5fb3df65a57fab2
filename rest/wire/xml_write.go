package wire

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	inheritedAttribute = ` xmlns="` + baseNamespace + `"`
	arrayAttribute     = ` xmlns:d2p1="http://schemas.microsoft.com/2003/10/Serialization/Arrays"`
	nilAttribute       = ` i:nil="true"`
)

func rootAttributes(t *Type) string {
	return ` xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns="` + t.namespace + `"`
}

func appendStartTag(b []byte, name, attributes string) []byte {
	b = append(b, '<')
	b = append(b, name...)
	b = append(b, attributes...)
	return append(b, '>')
}

func appendEndTag(b []byte, name string) []byte {
	b = append(b, "</"...)
	b = append(b, name...)
	return append(b, '>')
}

// appendElement closes an element without content as .NET does: <Name />.
func appendElement(b []byte, name, attributes string, content func([]byte) []byte) []byte {
	b = appendStartTag(b, name, attributes)
	start := len(b)
	b = content(b)
	if len(b) == start {
		return append(b[:start-1], " />"...)
	}
	return appendEndTag(b, name)
}

// appendTextElement writes even empty text between two tags, as .NET does: <Name></Name>.
func appendTextElement(b []byte, name, attributes, text string) []byte {
	b = appendStartTag(b, name, attributes)
	b = appendXMLText(b, text)
	return appendEndTag(b, name)
}

func appendXMLRecord(b []byte, t *Type, record Record, attributes string) []byte {
	b = appendStartTag(b, t.Name, attributes)
	for i := range t.xmlOrder {
		m := &t.xmlOrder[i]
		value, attributes := record[m.Name], ""
		if m.Inherited {
			attributes = inheritedAttribute
		} else if m.Kind == GUIDList {
			attributes = arrayAttribute
		}
		if value == nil {
			attributes += nilAttribute
		}
		if text, isText := value.(string); isText {
			b = appendTextElement(b, m.Name, attributes, text)
		} else {
			b = appendElement(b, m.Name, attributes, func(b []byte) []byte { return appendXMLValue(b, m, value) })
		}
	}
	return appendEndTag(b, t.Name)
}

func appendXMLValue(b []byte, m *Member, value any) []byte {
	switch v := value.(type) {
	case []Record:
		return appendXMLList(b, m.Of, v, false, false)
	case []any:
		for _, item := range v {
			id, _ := item.(string)
			b = appendTextElement(b, "d2p1:guid", "", id)
		}
		return b
	}
	return appendScalar(b, value)
}

func appendXMLList(b []byte, t *Type, records []Record, first, last bool) []byte {
	name := "ArrayOf" + t.Name
	if first && len(records) == 0 {
		return appendElement(b, name, rootAttributes(t), func(b []byte) []byte { return b })
	}
	if first {
		b = appendStartTag(b, name, rootAttributes(t))
	}
	for _, record := range records {
		b = appendXMLRecord(b, t, record, "")
	}
	if last {
		b = appendEndTag(b, name)
	}
	return b
}

func appendXMLError(b []byte, e Error) []byte {
	b = appendTextElement(append(b, "<Error>"...), "Message", "", e.Message)
	if len(e.ModelState) > 0 {
		b = append(b, "<ModelState>"...)
		for _, entry := range e.ModelState {
			b = appendTextElement(b, encodeXMLName(entry.Key), "", strings.Join(entry.Messages, " "))
		}
		b = append(b, "</ModelState>"...)
	}
	return append(b, "</Error>"...)
}

// encodeXMLName is XmlConvert.EncodeLocalName, for keys that start with a letter.
func encodeXMLName(key string) string {
	var name []byte
	for _, unit := range utf16.Encode([]rune(key)) {
		if unit|0x20 >= 'a' && unit|0x20 <= 'z' || unit >= '0' && unit <= '9' || unit == '.' || unit == '-' || unit == '_' {
			name = utf8.AppendRune(name, rune(unit))
		} else {
			name = fmt.Appendf(name, "_x%04X_", unit)
		}
	}
	return string(name)
}

// appendXMLText writes every line end as CRLF, and what XML forbids as a reference, as .NET does.
func appendXMLText(b []byte, text string) []byte {
	start := 0
	for i, r := range text {
		var escaped string
		switch {
		case r == '<':
			escaped = "&lt;"
		case r == '>':
			escaped = "&gt;"
		case r == '&':
			escaped = "&amp;"
		case r == '\r' && strings.HasPrefix(text[i+1:], "\n"):
		case r == '\r' || r == '\n':
			escaped = "\r\n"
		case r < ' ' && r != '\t' || r == 0xFFFE || r == 0xFFFF:
			escaped = fmt.Sprintf("&#x%X;", r)
		default:
			continue
		}
		b, start = append(append(b, text[start:i]...), escaped...), i+len(string(r))
	}
	return append(b, text[start:]...)
}
