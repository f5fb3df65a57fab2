package wire

import (
	"errors"
	"strconv"
	"strings"
)

// jsonReader fills a record. A value of the wrong type is a mistake and reading
// goes on; broken syntax is an error and ends it.
type jsonReader struct {
	jsonScanner
	body Body
	// path is the member last begun, as the caller spelled it. Json.NET reports broken syntax there.
	path string
}

// readJSON ignores text after the value, as Web API does.
func readJSON(text string, t *Type) Body {
	r := jsonReader{jsonScanner: jsonScanner{text: text}}
	var err error
	if r.peek() == '{' {
		r.body.Record, err = r.record(t, "")
	} else if kind, _, scanErr := r.scalar(); scanErr != nil || kind != tokenNull {
		r.pos, err = 0, errObject
	}
	if err != nil {
		return unreadable(r.path, "The JSON cannot be read at %s: %v.", place(text, r.pos), err)
	}
	return r.body
}

func (r *jsonReader) record(t *Type, parent string) (Record, error) {
	record := make(Record, len(t.Members))
	return record, r.object(func(name string) error {
		r.path = join(parent, shorten(name))
		m := t.member(name)
		if m == nil {
			return r.skip()
		}
		value, err := r.value(m, record[m.Name])
		if value != nil {
			record[m.Name] = value
		}
		return err
	})
}

// value reads a member. When it comes twice, a list is added to and anything else replaced.
func (r *jsonReader) value(m *Member, earlier any) (any, error) {
	path, opening := r.path, r.peek()
	switch {
	case opening == '{' && m.Kind == Object:
		return r.record(m.Of, path)
	case opening == '{' && m.Kind == Dictionary:
		return r.dictionary(path)
	case opening == '{' && m.Kind == GUIDList:
		return r.referencedList(path, earlier)
	case opening == '[' && m.Kind == GUIDList:
		return r.list(path, earlier)
	case opening == '{' || opening == '[':
		r.body.reject(path, expected(m.Kind))
		return nil, r.skip()
	}
	kind, text, err := r.scalar()
	if err != nil {
		return nil, err
	}
	value, mistake := fromToken(m, kind, text)
	if mistake != nil {
		r.body.reject(path, mistake)
	}
	return value, nil
}

func (r *jsonReader) list(path string, earlier any) (any, error) {
	ids, _ := earlier.([]any)
	if ids == nil {
		ids = []any{}
	}
	index := 0
	err := r.sequence(']', func() error {
		if max(index, len(ids)) >= maxItems {
			r.path = path
			return errTooMany
		}
		r.path = itemPath(path, index)
		index++
		mistakes := len(r.body.Mistakes)
		id, err := r.value(&Member{Kind: GUID}, nil)
		if id != nil {
			ids = append(ids, id)
		} else if len(r.body.Mistakes) == mistakes {
			r.body.reject(r.path, expected(GUID))
		}
		return err
	})
	if err == nil {
		r.path = path
	}
	return ids, err
}

// referencedList reads {"$id": ..., "$values": [...]}, which Json.NET writes when it preserves references.
func (r *jsonReader) referencedList(path string, earlier any) (ids any, err error) {
	err = r.object(func(name string) (err error) {
		if name != "$values" || r.peek() != '[' {
			return r.skip()
		}
		ids, err = r.list(path, earlier)
		return err
	})
	if ids == nil {
		r.body.reject(path, errList)
	}
	return ids, err
}

func (r *jsonReader) dictionary(path string) (any, error) {
	var pairs []Pair
	err := r.object(func(key string) error {
		if len(pairs) == maxItems {
			return errTooMany
		}
		r.path = join(path, shorten(key))
		value, err := r.value(&Member{Kind: Text}, nil)
		if text, ok := value.(string); ok {
			pairs = append(pairs, Pair{key, text})
		}
		return err
	})
	return pairs, err
}

// fromToken converts as Json.NET does. A nil value means that the member is missing.
func fromToken(m *Member, kind tokenKind, text string) (any, error) {
	switch {
	case kind == tokenNull:
		return nil, nil
	case kind == tokenString && text == "" && m.Kind != Text && (m.Kind != GUID || m.Nullable):
		return nil, nil
	case kind == tokenString, kind == tokenBool && m.Kind == Bool, kind == tokenNumber && m.Kind == Text:
		return fromText(m.Kind, text)
	case kind == tokenBool && m.Kind == Text:
		return strings.ToUpper(text[:1]) + text[1:], nil
	case kind == tokenNumber && m.Kind == Bool:
		number, err := strconv.ParseFloat(text, 64)
		if err != nil && !errors.Is(err, strconv.ErrRange) {
			return nil, errBool
		}
		return number != 0, nil
	case kind == tokenNumber && m.Kind == Int:
		base := 0 // Json.NET reads 0x1F as hexadecimal and 017 as octal, like Go.
		if text[0] == '-' {
			base = 10
		}
		if n, err := strconv.ParseInt(text, base, 32); err == nil {
			return int32(n), nil
		}
	}
	return nil, expected(m.Kind)
}
