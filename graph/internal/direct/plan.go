package direct

import (
	"bytes"
	"context"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/model"
)

// writer writes one value as JSON.
type writer[T any] func(*bytes.Buffer, T)

// plan turns what a field selects into a writer, once for all users of a page.
type plan[T any] func(*planner, graphql.CollectedField) writer[T]

type planner struct {
	ctx       context.Context
	operation *graphql.OperationContext
	// sample is one of the users. They share their reading of the history and of invitations.
	sample *model.User
	gaveUp bool
	// needsCatalog is set if the writer shows clubs or roles.
	needsCatalog bool
	// holdsData is set if the writer has read something itself, and so serves only this request.
	holdsData bool
}

// field plans a field from its getter and the plan of its type.
func field[T, V any](get func(T) V, valuePlan plan[V]) plan[T] {
	return func(p *planner, f graphql.CollectedField) writer[T] {
		write := valuePlan(p, f)
		return func(w *bytes.Buffer, object T) { write(w, get(object)) }
	}
}

// nullable plans a pointer to a value.
func nullable[T any](valuePlan plan[T]) plan[*T] {
	return orNull(field(func(value *T) T { return *value }, valuePlan))
}

// orNull plans an object that may be missing.
func orNull[T any](objectPlan plan[*T]) plan[*T] {
	return func(p *planner, f graphql.CollectedField) writer[*T] {
		write := objectPlan(p, f)
		return func(w *bytes.Buffer, value *T) {
			if value == nil {
				w.WriteString("null")
			} else {
				write(w, value)
			}
		}
	}
}

func listOf[T any](itemPlan plan[T]) plan[[]T] {
	return func(p *planner, f graphql.CollectedField) writer[[]T] {
		write := itemPlan(p, f)
		return func(w *bytes.Buffer, items []T) {
			w.WriteString("[")
			for i, item := range items {
				if i > 0 {
					w.WriteString(",")
				}
				write(w, item)
			}
			w.WriteString("]")
		}
	}
}

// object plans a type from the plans of its fields.
func object[T any](typeName string, fieldPlans map[string]plan[T]) plan[T] {
	satisfies := []string{typeName}
	if fieldPlans["nodeId"] != nil {
		satisfies = append(satisfies, "Node")
	}
	fieldPlans["__typename"] = field(func(T) string { return typeName }, text)

	return func(p *planner, parent graphql.CollectedField) writer[T] {
		fields := graphql.CollectFields(p.operation, parent.Selections, satisfies)
		keys := make([]string, len(fields))
		writers := make([]writer[T], len(fields))
		separator := ""
		for i, f := range fields {
			fieldPlan := fieldPlans[f.Name]
			if fieldPlan == nil {
				p.gaveUp = true
				return nil
			}
			keys[i] = separator + `"` + f.Alias + `":`
			writers[i] = fieldPlan(p, f)
			separator = ","
		}
		return func(w *bytes.Buffer, value T) {
			w.WriteString("{")
			for i, write := range writers {
				w.WriteString(keys[i])
				write(w, value)
			}
			w.WriteString("}")
		}
	}
}
