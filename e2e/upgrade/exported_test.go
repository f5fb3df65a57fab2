//go:build upgrade

package upgrade

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "flsusers/server/apitest"
)

// apidiff would do this, but takes a type for another one once it has moved to an internal package and left an alias.

func TestNoExportedNameIsChangedOrGone(t *testing.T) {
	released, today := exportedBy(t, checkOut(t, lastRelease)), exportedBy(t, ".")
	for _, fact := range released {
		if !slices.Contains(today, fact) && !aboutResolvers.MatchString(fact) {
			t.Errorf("this is no longer so: %s", fact)
		}
	}
	Contains(t, strings.Join(released, "\n"), "db.UserFilter.Search is string", "db.Store.Close is func() (error)", "db.SortKey is comparable")
}

// aboutResolvers matches gqlgen's interfaces, which follow the schema. The schema's baseline guards those,
// and no outside program can implement them, since they name internal types.
var aboutResolvers = regexp.MustCompile(`^flsusers/graph/generated\.\w*Resolver\w*[. ]`)

// exportedBy lists what an outside program can rely on in a checkout, as one fact a line.
func exportedBy(t *testing.T, dir string) (facts []string) {
	t.Helper()
	compiled := map[string]string{}
	for line := range strings.Lines(shell(t, "go list -C "+dir+" -export -deps -f '{{.ImportPath}} {{.Export}}' ./...")) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for path, file := range compiled {
		if !strings.HasPrefix(path, "flsusers/") || strings.Contains(path, "/internal") || file == "" {
			continue
		}
		imported, err := packages.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range imported.Scope().Names() {
			if token.IsExported(name) && imported.Name() != "main" {
				facts = append(facts, factsAbout(path+"."+name, imported.Scope().Lookup(name))...)
			}
		}
	}
	return facts
}

func factsAbout(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprint(name, " is ", spell(object.Type()), " ", object.Val())}
	case *types.TypeName:
		return factsAboutType(name, types.Unalias(object.Type()))
	}
	return []string{name + " is " + spell(object.Type())}
}

func factsAboutType(name string, described types.Type) (facts []string) {
	if types.Comparable(described) {
		facts = append(facts, name+" is comparable")
	}
	switch underlying := described.Underlying().(type) {
	case *types.Struct:
		facts = append(facts, name+" is a struct")
		for field := range underlying.Fields() {
			if field.Exported() {
				facts = append(facts, name+"."+field.Name()+" is "+spell(field.Type()))
			}
		}
	default: // An interface must not even gain a method.
		facts = append(facts, name+" is "+spell(underlying))
	}
	for method := range types.NewMethodSet(types.NewPointer(described)).Methods() {
		if method.Obj().Exported() {
			facts = append(facts, name+"."+method.Obj().Name()+" is "+spell(method.Type()))
		}
	}
	return facts
}

// spell leaves out the names of a function's parameters, and the packages of our own types.
func spell(described types.Type) string {
	if function, isFunction := described.(*types.Signature); isFunction {
		return "func" + spellAll(function.Params()) + map[bool]string{true: "..."}[function.Variadic()] + " " + spellAll(function.Results())
	}
	return types.TypeString(types.Unalias(described), func(p *types.Package) string {
		if strings.HasPrefix(p.Path(), "flsusers/") {
			return ""
		}
		return p.Path()
	})
}

func spellAll(list *types.Tuple) string {
	var all []string
	for entry := range list.Variables() {
		all = append(all, spell(entry.Type()))
	}
	return "(" + strings.Join(all, ", ") + ")"
}
