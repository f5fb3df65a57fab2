// Package wire reads and writes the legacy types as ASP.NET Web API did: in
// Json.NET's JSON, DataContractSerializer's XML, and as form fields. A type's
// members are described once, and all three codecs work from that.
package wire

import (
	"slices"
	"strings"
)

// Kind is the .NET type of a member.
type Kind int

// The kinds, with the Go type of their values in a Record.
const (
	Text       Kind = iota // string
	Int                    // int32; also written from an int or a whole float64
	Bool                   // bool
	GUID                   // string, in lower case with hyphens
	Date                   // string, in RFC 3339
	GUIDList               // []any of GUID
	Dictionary             // []Pair; only read
	Object                 // Record; only read
	ObjectList             // []Record; only written
	Long                   // int64; only written
)

// Member is one property of a type.
type Member struct {
	Name string
	Kind Kind
	// Nullable marks a Guid? or DateTime?. Text, lists and objects can always be null.
	Nullable bool
	// Inherited marks a member of the base class, which XML writes first and in its own namespace.
	Inherited bool
	// Required is for the API description. The rules enforce it.
	Required bool
	// Of is the type of an Object, or of an ObjectList's items.
	Of *Type
}

func (m *Member) canBeNull() bool {
	return m.Nullable || m.Kind == Text || m.Kind >= GUIDList && m.Kind <= ObjectList
}

// Type is one of the old server's classes.
type Type struct {
	Name string
	// Members are in the order of JSON.
	Members   []Member
	namespace string
	xmlOrder  []Member
}

const baseNamespace = "http://schemas.datacontract.org/2004/07/FLS.Data.WebApi"

// NewType describes a class in an area of FLS.Data.WebApi, such as "User".
func NewType(area, name string, members ...Member) *Type {
	t := &Type{Name: name, Members: members, namespace: baseNamespace + "." + area, xmlOrder: slices.Clone(members)}
	slices.SortFunc(t.xmlOrder, func(a, b Member) int {
		switch {
		case a.Inherited == b.Inherited:
			return strings.Compare(a.Name, b.Name)
		case a.Inherited:
			return -1
		}
		return 1
	})
	return t
}

// Has reports whether the type has the member.
func (t *Type) Has(name string) bool {
	return t.member(name) != nil
}

// member finds a member by its name in any letter case.
func (t *Type) member(name string) *Member {
	for i := range t.Members {
		if m := &t.Members[i]; len(m.Name) == len(name) && strings.EqualFold(m.Name, name) {
			return m
		}
	}
	return nil
}

// Record is a value of a type, by member name. A member that is null is absent.
type Record map[string]any

// Pair is an entry of a Dictionary.
type Pair struct{ Key, Value string }
