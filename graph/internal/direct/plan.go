package direct

import (
	"bytes"
	"context"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/model"
)

// writer writes one value as JSON.
type writer[T any] func(*bytes.Buffer, T)

// plan builds a writer for what a field selects. It runs once, and the writer then serves all users of a page.
type plan[T any] func(*planner, graphql.CollectedField) writer[T]

// planner holds the state while the plans build one field's writer.
type planner struct {
	ctx       context.Context
	operation *graphql.OperationContext
	// sample is any one of the users. All users of a page share their loaders, so its history and invitations cover them all.
	sample *model.User
	// gaveUp is set if the generated code must write the field instead.
	gaveUp bool
	// needsCatalog is set if the writer shows clubs or roles.
	needsCatalog bool
	// holdsRequestData is set if the writer holds data that was read for this request, and so must not be cached.
	holdsRequestData bool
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
