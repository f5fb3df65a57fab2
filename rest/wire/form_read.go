package wire

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"flsusers/internal/charset"
)

// formReader fills a record from form fields, with jQuery's brackets or MVC's dots in their names.
type formReader struct {
	body Body
	// lists holds the items of each list until they can be put in order.
	lists map[*Member][]formItem
	// seen holds the scalars that were read. The first value wins, which is how a checkbox beats its hidden field.
	seen map[*Member]bool
}

type formItem struct {
	index int
	text  string
}

func readForm(text, label string, t *Type, parameter string) (Body, error) {
	// A form has no raw line breaks, so one at the end came with a file.
	text = strings.TrimRight(text, "\r\n")
	if text == "" {
		return Body{}, nil
	}
	r := formReader{body: Body{Record: Record{}}, lists: map[*Member][]formItem{}, seen: map[*Member]bool{}}
	for field := range strings.SplitSeq(text, "&") {
		rawName, rawValue, _ := strings.Cut(field, "=")
		name, nameErr := charset.Decode(unescapeForm(rawName), label)
		value, valueErr := charset.Decode(unescapeForm(rawValue), label)
		if err := cmp.Or(nameErr, valueErr); errors.Is(err, charset.ErrUnknown) {
			return Body{}, err
		} else if err != nil {
			return undecodable(err), nil
		}
		if strings.Count(name, "[")+strings.Count(name, ".") >= maxDepth {
			return unreadable("", "The form cannot be read: %v.", errTooDeep), nil
		}
		steps := strings.FieldsFunc(name, func(c rune) bool { return c == '.' || c == '[' || c == ']' })
		if len(steps) > 1 && strings.EqualFold(steps[0], parameter) {
			steps = steps[1:]
		}
		r.field(r.body.Record, t, "", steps, value)
	}
	for i := range t.Members {
		if items, ok := r.lists[&t.Members[i]]; ok {
			r.body.Record[t.Members[i].Name] = r.list(t.Members[i].Name, items)
		}
	}
	return r.body, nil
}

func (r *formReader) field(record Record, t *Type, parent string, steps []string, text string) {
	if len(steps) == 0 {
		return
	}
	m, rest := t.member(steps[0]), steps[1:]
	if m == nil {
		return
	}
	path := join(parent, m.Name)
	switch {
	case m.Kind == GUIDList && len(rest) <= 1:
		r.item(m, rest, text)
	case m.Kind == Object && len(rest) > 0:
		if record[m.Name] == nil {
			record[m.Name] = Record{}
		}
		inner, _ := record[m.Name].(Record)
		r.field(inner, m.Of, path, rest, text)
	case m.Kind == Dictionary && len(rest) == 1:
		if pairs, _ := record[m.Name].([]Pair); len(pairs) < maxItems {
			record[m.Name] = append(pairs, Pair{rest[0], text})
		} else {
			r.body.reject(path, errTooMany)
		}
	case len(rest) > 0:
		r.body.reject(path, expected(m.Kind))
	case !r.seen[m]:
		r.seen[m] = true
		if m.Kind != Text && m.canBeNull() && strings.TrimSpace(text) == "" {
			return
		}
		if value, err := fromText(m.Kind, text); err != nil {
			r.body.reject(path, err)
		} else {
			record[m.Name] = value
		}
	}
}

// item takes Name, Name[] and Name[3]. Indexes only order the items, so gaps cost nothing.
func (r *formReader) item(m *Member, rest []string, text string) {
	item := formItem{len(r.lists[m]), text}
	var err error
	if len(rest) == 1 {
		item.index, err = strconv.Atoi(rest[0])
		if err != nil || item.index < 0 || item.index > maxItems {
			err = fmt.Errorf("expected an index from 0 to %d", maxItems)
		}
	}
	if len(r.lists[m]) == maxItems {
		err = errTooMany
	}
	if err == nil {
		r.lists[m] = append(r.lists[m], item)
	} else if !r.seen[m] {
		r.seen[m] = true
		r.body.reject(m.Name, err)
	}
}

func (r *formReader) list(path string, items []formItem) []any {
	slices.SortStableFunc(items, func(a, b formItem) int { return a.index - b.index })
	ids := []any{}
	for _, item := range items {
		if item.text == "" {
			continue
		}
		if id, err := fromText(GUID, item.text); err != nil {
			r.body.reject(itemPath(path, item.index), err)
		} else {
			ids = append(ids, id)
		}
	}
	return ids
}

// unescapeForm keeps a percent sign that starts no escape, as .NET does and net/url does not.
func unescapeForm(text string) []byte {
	decoded := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '+' {
			c = ' '
		} else if c == '%' && i+2 < len(text) {
			if code, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				c, i = byte(code), i+2
			}
		}
		decoded = append(decoded, c)
	}
	return decoded
}
