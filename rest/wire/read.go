package wire

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"flsusers/internal/charset"
	"flsusers/internal/dotnet"
)

// Limits on a body.
const (
	maxDepth    = 64
	maxItems    = 1000
	maxMistakes = 100
	maxQuoted   = 60
)

var (
	errInt      = errors.New("expected a whole number from -2147483648 to 2147483647")
	errBool     = errors.New("expected true or false")
	errText     = errors.New("expected text")
	errList     = errors.New("expected a list of GUIDs")
	errObject   = errors.New("expected an object")
	errTooDeep  = fmt.Errorf("it is nested more than %d levels deep", maxDepth)
	errTooMany  = fmt.Errorf("expected at most %d items", maxItems)
	errSplitUTF = errors.New("an escape is half of a character")
)

// Format is a way to write a value.
type Format int

// The formats. JSONInHTML is JSON with the Content-Type text/html. Form is used only for requests.
const (
	JSON Format = iota
	JSONInHTML
	XML
	Form
)

// Mistake is something in a body that cannot be read. Its message never quotes a value, which may be a password.
type Mistake struct {
	// Path is empty for the body as a whole, or like UserRoleIds[1].
	Path    string
	Message string
}

// Body holds the decoded fields of a request, and its decoding errors.
type Body struct {
	// Record is nil if the body is empty, null, or broken as a whole.
	Record   Record
	Mistakes []Mistake
}

func (b *Body) reject(path string, err error) {
	if len(b.Mistakes) < maxMistakes {
		b.Mistakes = append(b.Mistakes, Mistake{path, fmt.Sprintf("The value of %s is not valid: %v.", path, err)})
	}
}

func unreadable(path, format string, args ...any) Body {
	return Body{Mistakes: []Mistake{{path, fmt.Sprintf(format, args...)}}}
}

// Read decodes a body. label is the charset from the Content-Type, if any. parameter is an optional prefix of a form's field
// names. The only error is charset.ErrUnknown.
func (f Format) Read(data []byte, label string, t *Type, parameter string) (Body, error) {
	sniffed, data := charset.Sniff(data)
	switch {
	case sniffed != "":
		label = sniffed
	case f == XML:
		label = xmlCharset(data, label)
	case f == Form && !charset.IsWide(label):
		return readForm(string(data), label, t, parameter) // The charset applies after the percent signs.
	}
	text, err := charset.Decode(data, label)
	switch {
	case errors.Is(err, charset.ErrUnknown):
		return Body{}, err
	case err != nil:
		return undecodable(err), nil
	case strings.TrimSpace(text) == "":
		return Body{}, nil
	case f == XML:
		return readXML(text, t), nil
	case f == Form:
		return readForm(text, "", t, parameter)
	}
	return readJSON(text, t), nil
}

func undecodable(err error) Body {
	return unreadable("", "The body cannot be read as text: %v. Send UTF-8, or name the charset in the Content-Type.", err)
}

// fromText reads a scalar from the text that all formats share.
func fromText(kind Kind, text string) (any, error) {
	switch kind {
	case Int:
		n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
		if err != nil {
			return nil, errInt
		}
		return int32(n), nil
	case Bool:
		word := strings.ToLower(strings.TrimSpace(text))
		if word != "true" && word != "false" {
			return nil, errBool
		}
		return word == "true", nil
	case GUID:
		id, err := dotnet.ParseGUID(text)
		if err != nil {
			return nil, err
		}
		return id.String(), nil
	case Date:
		if strings.TrimSpace(text) == "" {
			return nil, nil
		}
		t, err := dotnet.ParseDate(text, dotnet.UnknownOrder)
		if err != nil {
			return nil, err
		}
		return t.Format(time.RFC3339Nano), nil
	case Text:
		return text, nil
	}
	return nil, expected(kind)
}

func expected(kind Kind) error {
	return [...]error{
		Text: errText, Int: errInt, Bool: errBool, GUID: dotnet.ErrGUID, Date: dotnet.ErrDate,
		GUIDList: errList, Dictionary: errObject, Object: errObject, ObjectList: errObject, Long: errInt,
	}[kind]
}

// shorten truncates a name from the request, so that it cannot bloat the error response.
func shorten(name string) string {
	if len(name) <= maxQuoted {
		return name
	}
	return strings.ToValidUTF8(name[:maxQuoted], "") + "…"
}

// place says where in the text an offset is.
func place(text string, offset int) string {
	before := text[:min(offset, len(text))]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return fmt.Sprintf("line %d, position %d", strings.Count(before, "\n")+1, len([]rune(line))+1)
}

func join(parent, name string) string {
	if parent == "" {
		return name
	}
	return parent + "." + name
}

func itemPath(list string, index int) string {
	return list + "[" + strconv.Itoa(index) + "]"
}
