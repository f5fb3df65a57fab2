package direct

import (
	"context"
	"io"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/graph/model"
)

// writer writes one value as JSON.
type writer[T any] func(io.Writer, T)

// plan turns what a field selects into a writer, once for all users of a page.
type plan[T any] func(*planner, graphql.CollectedField) writer[T]

type planner struct {
	ctx       context.Context
	operation *graphql.OperationContext
	// sample is one of the users. They share their readings of clubs, roles and history.
	sample *model.User
	gaveUp bool
}

// scalar plans a value that has no selection, with the marshaler that the generated code uses.
func scalar[T any](marshal func(T) graphql.Marshaler) plan[T] {
	write := func(w io.Writer, value T) { marshal(value).MarshalGQL(w) }
	return func(*planner, graphql.CollectedField) writer[T] { return write }
}

// field plans a field from its getter and the plan of its type.
func field[T, V any](get func(T) V, valuePlan plan[V]) plan[T] {
	return func(p *planner, f graphql.CollectedField) writer[T] {
		write := valuePlan(p, f)
		return func(w io.Writer, object T) { write(w, get(object)) }
	}
}

func nullable[T any](valuePlan plan[T]) plan[*T] {
	return func(p *planner, f graphql.CollectedField) writer[*T] {
		write := valuePlan(p, f)
		return func(w io.Writer, value *T) {
			if value == nil {
				put(w, "null")
			} else {
				write(w, *value)
			}
		}
	}
}

func listOf[T any](itemPlan plan[T]) plan[[]T] {
	return func(p *planner, f graphql.CollectedField) writer[[]T] {
		write := itemPlan(p, f)
		return func(w io.Writer, items []T) {
			put(w, "[")
			for i, item := range items {
				if i > 0 {
					put(w, ",")
				}
				write(w, item)
			}
			put(w, "]")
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
		return func(w io.Writer, value T) {
			put(w, "{")
			for i, write := range writers {
				put(w, keys[i])
				write(w, value)
			}
			put(w, "}")
		}
	}
}

func put(w io.Writer, text string) {
	_, _ = io.WriteString(w, text) // gqlgen writes to a buffer.
}
