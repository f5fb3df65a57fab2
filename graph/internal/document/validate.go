package document

import (
	"maps"
	"slices"
	"strings"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/gqlerror"
	"github.com/vektah/gqlparser/v2/validator/core"
	"github.com/vektah/gqlparser/v2/validator/rules"

	"flsusers/graph/internal/fault"
)

// enoughErrors is the panic that ends a walk. gqlparser has no other way to stop one.
type enoughErrors struct{}

// validate runs rules until they have found as many errors as a response lists.
// gqlparser's own validator goes on, and a small document can have half a million.
func validate(schema *ast.Schema, doc *ast.QueryDocument, chosen *rules.Rules) (errs gqlerror.List) {
	defer func() {
		if value := recover(); value != nil && value != (enoughErrors{}) {
			panic(value)
		}
	}()
	observers := &core.Events{}
	observers.OnField(makeTypenameNonNull)
	all := chosen.GetInner()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		all[name](observers, func(options ...core.ErrorOption) {
			err := &gqlerror.Error{Rule: name}
			for _, option := range options {
				option(err)
			}
			errs = append(errs, err)
			if len(errs) == fault.MaxErrors {
				panic(enoughErrors{})
			}
		})
	}
	core.Walk(schema, doc, observers)
	return errs
}

// makeTypenameNonNull corrects gqlparser, for which __typename may be null. It would merge that field with the wrong ones.
func makeTypenameNonNull(_ *core.Walker, field *ast.Field) {
	if field.Name == "__typename" {
		field.Definition.Type.NonNull = true
	}
}

// maxComparisons bounds the search for the fields that conflict, which compares them in pairs.
const maxComparisons = 100_000

// mergingRule says that fields under one response key must be the same field.
// Its work can double with each level of fragments, so it runs only on a document within maxSelections.
func mergingRule() *rules.Rules {
	limits := rules.OverlappingFieldsCanBeMergedLimits{MaxComparisons: maxComparisons}
	return rules.NewRules(rules.NewOverlappingFieldsCanBeMergedRule(limits))
}

// basicRules are all of the specification's rules but mergingRule.
func basicRules(suggest bool) *rules.Rules {
	all := rules.NewDefaultRules()
	all.RemoveRule(rules.OverlappingFieldsCanBeMergedRule.Name)
	if suggest {
		return all
	}
	for _, quiet := range []core.Rule{
		rules.FieldsOnCorrectTypeRuleWithoutSuggestions, rules.KnownArgumentNamesRuleWithoutSuggestions,
		rules.KnownTypeNamesRuleWithoutSuggestions, rules.ValuesOfCorrectTypeRuleWithoutSuggestions,
		rules.ScalarLeafsRuleWithoutSuggestions,
	} {
		all.ReplaceRule(strings.TrimSuffix(quiet.Name, "WithoutSuggestions"), quiet.RuleFunc)
	}
	return all
}
