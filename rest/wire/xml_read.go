package wire

import (
	"errors"
	"fmt"
	"strings"
)

// xmlReader fills a record from elements in any order, with any prefixes or no namespace.
type xmlReader struct {
	xmlScanner
	body Body
}

// readXML reports every mistake against the body as a whole, as DataContractSerializer does.
func readXML(text string, t *Type) Body {
	r := xmlReader{xmlScanner: xmlScanner{text: text}}
	record, err := r.document(t)
	if err != nil {
		return unreadable("", "The XML cannot be read at %s: %v.", place(text, r.pos), err)
	}
	if len(r.body.Mistakes) == 0 {
		return Body{Record: record}
	}
	for i := range r.body.Mistakes {
		r.body.Mistakes[i].Path = ""
	}
	return r.body
}

func (r *xmlReader) document(t *Type) (Record, error) {
	if err := r.skipMargin(); err != nil {
		return nil, err
	}
	root, err := r.startTag()
	if err != nil {
		return nil, err
	}
	// .NET ends the name of a generic class with a hash.
	named := strings.EqualFold(root.local(), t.Name) || strings.Contains(t.Name, "Of") && strings.HasPrefix(root.local(), t.Name)
	if !named || !r.isOurs(root) {
		return nil, fmt.Errorf("expected the element %s, in the namespace %s or in none", t.Name, t.namespace)
	}
	record, err := r.record(root, t, "")
	if err == nil {
		err = r.skipMargin()
	}
	if err == nil && r.pos < len(r.text) {
		err = errors.New("expected nothing after the root element")
	}
	if root.isNil {
		record = nil
	}
	return record, err
}

func (r *xmlReader) isOurs(e element) bool {
	namespace := r.namespace(e)
	return namespace == "" || strings.HasPrefix(namespace, baseNamespace)
}

func (r *xmlReader) record(e element, t *Type, parent string) (Record, error) {
	record := make(Record, len(t.Members))
	// ours is false for a member that so far came only in someone else's namespace.
	ours := make(map[*Member]bool, len(t.Members))
	_, err := r.content(e, func(child element) error {
		m := t.member(child.local())
		if m == nil {
			return r.skip(child)
		}
		path, repeated := join(parent, m.Name), ours[m]
		if !r.isOurs(child) {
			ours[m] = repeated
			return r.skip(child)
		}
		if ours[m] = true; repeated {
			r.body.reject(path, errors.New("expected the element only once"))
		}
		value, err := r.value(child, m, path)
		if value != nil {
			record[m.Name] = value
		}
		return err
	})
	for i := range t.Members {
		if isOurs, seen := ours[&t.Members[i]]; seen && !isOurs {
			r.body.reject(join(parent, t.Members[i].Name), fmt.Errorf("expected it in the namespace %s or in none", t.namespace))
		}
	}
	return record, err
}

func (r *xmlReader) value(e element, m *Member, path string) (any, error) {
	switch {
	case e.isNil:
		if !m.canBeNull() {
			r.body.reject(path, expected(m.Kind))
		}
		return nil, r.skip(e)
	case m.Kind == Object:
		return r.record(e, m.Of, path)
	case m.Kind == GUIDList:
		return r.list(e, path)
	case m.Kind == Dictionary:
		return r.dictionary(e, path)
	}
	hasChildren := false
	text, err := r.content(e, func(child element) error {
		hasChildren = true
		return r.skip(child)
	})
	value, mistake := fromXMLText(m.Kind, text)
	if hasChildren {
		mistake = fmt.Errorf("%w, not elements", expected(m.Kind))
	}
	if mistake != nil {
		r.body.reject(path, mistake)
	}
	return value, err
}

func fromXMLText(kind Kind, text string) (any, error) {
	if kind != Bool {
		return fromText(kind, text)
	}
	switch strings.Trim(text, xmlSpace) {
	case "true", "1":
		return true, nil
	case "false", "0":
		return false, nil
	}
	return nil, errors.New("expected true, false, 1 or 0")
}

// items calls item for each child of a list, which may hold no text of its own.
func (r *xmlReader) items(e element, path string, wanted error, item func(child element, path string) error) error {
	count := 0
	text, err := r.content(e, func(child element) error {
		if count++; count > maxItems {
			return errTooMany
		}
		return item(child, itemPath(path, count-1))
	})
	if strings.TrimSpace(text) != "" {
		r.body.reject(path, wanted)
	}
	return err
}

func (r *xmlReader) list(e element, path string) (any, error) {
	ids := []any{}
	wanted := errors.New("expected guid elements")
	err := r.items(e, path, wanted, func(child element, path string) error {
		if !strings.EqualFold(child.local(), "guid") {
			r.body.reject(path, wanted)
			return r.skip(child)
		}
		id, err := r.value(child, &Member{Kind: GUID}, path)
		ids = append(ids, id)
		return err
	})
	return ids, err
}

// dictionary reads .NET's KeyValueOfstringstring elements, and elements that are named by their key.
func (r *xmlReader) dictionary(e element, path string) (any, error) {
	var pairs []Pair
	err := r.items(e, path, errors.New("expected KeyValueOfstringstring elements"), func(child element, _ string) error {
		parts := map[string]string{"key": child.local()}
		text, err := r.content(child, func(part element) (err error) {
			parts[strings.ToLower(part.local())], err = r.content(part, r.skip)
			return err
		})
		if value, ok := parts["value"]; ok {
			text = value
		}
		pairs = append(pairs, Pair{parts["key"], text})
		return err
	})
	return pairs, err
}
