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

// validate runs gqlparser's rules until they have found as many errors as a response lists.
// Its own validator goes on, and a small document can have half a million.
func validate(schema *ast.Schema, doc *ast.QueryDocument, suggest bool) (errs gqlerror.List) {
	defer func() {
		if value := recover(); value != nil && value != (enoughErrors{}) {
			panic(value)
		}
	}()
	observers := &core.Events{}
	all := chooseRules(suggest).GetInner()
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

func chooseRules(suggest bool) *rules.Rules {
	all := rules.NewDefaultRules()
	all.RemoveRule(rules.OverlappingFieldsCanBeMergedRule.Name) // See checkMerging.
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
