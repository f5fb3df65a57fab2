package limits

import "github.com/vektah/gqlparser/v2/ast"

// argumentsCost counts a variable at each use, because gqlgen reads it anew each time.
func (m *meter) argumentsCost(arguments ast.ArgumentList) (cost int64) {
	for _, argument := range arguments {
		cost += m.variablesCost(argument.Value)
	}
	return min(cost, MaxCost+1)
}

func (m *meter) variablesCost(value *ast.Value) (cost int64) {
	if value.Kind != ast.Variable {
		for _, child := range value.Children {
			cost += m.variablesCost(child.Value)
		}
		return cost
	}
	cost, known := m.variableCosts[value.Raw]
	if !known {
		cost = valueCost(m.operation.Variables[value.Raw])
		if m.variableCosts == nil {
			m.variableCosts = map[string]int64{}
		}
		m.variableCosts[value.Raw] = cost
	}
	return cost
}

func valueCost(value any) int64 {
	cost := int64(sentValueCost)
	switch value := value.(type) {
	case string:
		cost += int64(len(value)) / bytesPerCost
	case []any:
		for _, item := range value {
			cost += valueCost(item)
		}
	case map[string]any:
		for _, item := range value {
			cost += valueCost(item)
		}
	}
	return cost
}
