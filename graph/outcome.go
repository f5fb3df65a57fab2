package graph

import (
	"context"

	"flsusers/internal/refusal"

	"github.com/99designs/gqlgen/graphql"
)

// multiFieldMutation runs the fields of a mutation that has several, so that the caller can tell which were committed.
//
// Payloads cannot be null, so GraphQL's answer to a fault in one field is "data": null, which would
// hide the earlier fields' commits. Instead, that field gets a payload with the user error FAILED,
// and the later fields do not run and get SKIPPED. Only a fault in the first field gives "data": null.
type multiFieldMutation struct {
	*resolver
	hasAnswered, hasFailed bool
}

// run is the root field middleware. gqlgen calls it for each field of the mutation, in order.
func (m *multiFieldMutation) run(ctx context.Context, next graphql.RootResolver) graphql.Marshaler {
	if m.hasFailed {
		return m.emptyPayload(ctx, refusal.FieldSkipped)
	}
	result := next(ctx)
	if result != graphql.Null {
		m.hasAnswered = true
		return result
	}
	m.hasFailed = true
	if !m.hasAnswered {
		return graphql.Null
	}
	return m.emptyPayload(ctx, refusal.FieldFailed)
}

// emptyPayload builds the result of a field that has failed or was skipped. It works for any payload type:
// userErrors holds one error with this reason, and every other selected field is null, empty, 0 or false.
func (r *resolver) emptyPayload(ctx context.Context, reason refusal.Reason) graphql.Marshaler {
	root := graphql.GetRootFieldContext(ctx).Field
	userError := map[string]graphql.Marshaler{
		"code":    graphql.MarshalString(string(reason.Code())),
		"reason":  graphql.MarshalString(string(reason)),
		"message": graphql.MarshalString(reason.Message("", nil)),
		"text":    graphql.MarshalString(reason.Text(r.FindLanguage(ctx), "", nil)),
	}
	return marshalObject(ctx, root, func(field graphql.CollectedField) graphql.Marshaler {
		switch {
		case field.Name == "userErrors":
			return graphql.Array{marshalObject(ctx, field, func(part graphql.CollectedField) graphql.Marshaler { return userError[part.Name] })}
		case field.Definition.Type.NonNull && field.Definition.Type.Elem != nil:
			return graphql.Array{}
		case field.Definition.Type.String() == "Int!":
			return graphql.MarshalInt(0)
		case field.Definition.Type.NonNull: // The only other non-null type in a payload is Boolean.
			return graphql.False
		}
		return nil
	})
}

// marshalObject builds the object that a field selects, with valueOf giving each member's value. A nil value becomes null.
func marshalObject(ctx context.Context, object graphql.CollectedField, valueOf func(graphql.CollectedField) graphql.Marshaler) graphql.Marshaler {
	typeName := object.Definition.Type.Name()
	fields := graphql.CollectFields(graphql.GetOperationContext(ctx), object.Selections, []string{typeName})
	filled := graphql.NewFieldSet(fields)
	for i, field := range fields {
		filled.Values[i] = graphql.Null
		if field.Name == "__typename" {
			filled.Values[i] = graphql.MarshalString(typeName)
		} else if value := valueOf(field); value != nil {
			filled.Values[i] = value
		}
	}
	return filled
}
