package graph

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/internal/retry"
)

// ignoreRetryKey are the mutations that take a password, return a secret, need no token, or end the token that a retry would need.
// No hash of a password may be stored, and a secret cannot be shown again.
var ignoreRetryKey = []string{
	"signIn", "signOut", "requestPasswordReset", "confirmEmail", "resetPassword", "changePassword", "setPassword", "requestAddressChange",
	"beginSecondFactor", "confirmSecondFactor", "removeSecondFactor", "createApiToken", "createPasswordLink", "createWebhook", "takeOverWebhook",
	"renewRecoveryCodes", "createApp", "updateApp", "renewAppSecret", "undoAppChanges", "reclaimAccount",
}

// withRetryKey gives a field of a mutation its share of the request's key, if there is one. Package db does the rest.
func withRetryKey(ctx context.Context, field *graphql.FieldContext) (context.Context, error) {
	request := retry.From(ctx)
	if request == nil || field.Args["dryRun"] == true || slices.Contains(ignoreRetryKey, field.Field.Name) {
		return ctx, nil
	}
	isThisOne := func(root graphql.CollectedField) bool { return root.Alias == field.Field.Alias }
	position := slices.IndexFunc(rootFields(graphql.GetOperationContext(ctx)), isThisOne)
	content, err := json.Marshal([]any{field.Field.Name, givenArguments(field)})
	who := credentials(ctx)
	who.RetryKey = request.KeyOf(position, content)
	return withCredentials(ctx, who), err
}

// givenArguments leaves out defaults, so that a retry is the same request on a replica whose schema has more arguments.
func givenArguments(field *graphql.FieldContext) map[string]any {
	given := make(map[string]any, len(field.Field.Arguments))
	for _, argument := range field.Field.Arguments {
		given[argument.Name] = field.Args[argument.Name]
	}
	return given
}
