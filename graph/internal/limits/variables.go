package limits

import "github.com/vektah/gqlparser/v2/ast"

// selectionsMeasure is an operation's measure before the values of its variables are counted, so that it can be cached.
type selectionsMeasure struct {
	Measure
	calls []call
}

// call is a field that has arguments and queries the database, with its cost before variables are counted.
type call struct {
	at            *fieldPath
	cost, objects int64
	arguments     ast.ArgumentList
}

// withVariables returns the measure with the cost of the variables' values added.
// It counts a variable at each use, because gqlgen decodes it again each time.
func (s *selectionsMeasure) withVariables(variables map[string]any) Measure {
	costs := make(map[string]int64, len(variables))
	for name, value := range variables {
		costs[name] = valueCost(value)
	}
	measure := s.Measure
	for _, call := range s.calls {
		var each int64
		for _, argument := range call.arguments {
			each += variablesCost(argument.Value, costs)
		}
		cost := call.objects * min(each, MaxCost+1)
		measure.Add(Measure{Cost: cost, costliest: call.at, highestCost: call.cost + cost})
	}
	return measure
}

func variablesCost(value *ast.Value, costs map[string]int64) (cost int64) {
	if value.Kind == ast.Variable {
		return max(costs[value.Raw], sentValueCost) // An omitted variable costs as much as null.
	}
	for _, child := range value.Children {
		cost += variablesCost(child.Value, costs)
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
