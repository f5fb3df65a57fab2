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

// enoughErrors is the panic value that ends validation early. gqlparser has no other way to stop a walk.
type enoughErrors struct{}

// validate runs the chosen rules, and stops at fault.MaxErrors errors, which is as many as a response lists.
// gqlparser's own validator never stops early, and a small document can have half a million errors.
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

// makeTypenameNonNull corrects gqlparser, which treats __typename as nullable, and so would let it merge with the wrong fields.
func makeTypenameNonNull(_ *core.Walker, field *ast.Field) {
	if field.Name == "__typename" {
		field.Definition.Type.NonNull = true
	}
}

// maxComparisons limits the work of mergingRule, which compares fields in pairs to find conflicts.
const maxComparisons = 100_000

// mergingRule returns the rule that fields under one response key must be the same field.
// Its work can double with each level of fragments, so it runs only on a document within maxSelections.
func mergingRule() *rules.Rules {
	limits := rules.OverlappingFieldsCanBeMergedLimits{MaxComparisons: maxComparisons}
	return rules.NewRules(rules.NewOverlappingFieldsCanBeMergedRule(limits))
}

// basicRules returns all of the specification's validation rules except mergingRule.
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
