package graph

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/99designs/gqlgen/graphql"

	"flsusers/internal/retry"
)

// mutationsWithoutRetryKey ignore the Idempotency-Key header. Each of them takes a password, returns a secret, needs no token,
// or revokes the token that a retry would need. A key is stored with a hash of the arguments, which must not include a password,
// and a replay cannot show a secret again.
var mutationsWithoutRetryKey = []string{
	"signIn", "signOut", "requestPasswordReset", "confirmEmail", "resetPassword", "changePassword", "setPassword", "requestAddressChange",
	"beginSecondFactor", "confirmSecondFactor", "removeSecondFactor", "createApiToken", "createPasswordLink", "createWebhook", "takeOverWebhook",
	"renewRecoveryCodes", "createApp", "updateApp", "renewAppSecret", "undoAppChanges", "reclaimAccount",
}

// withRetryKey derives an idempotency key for one field of a mutation from the request's Idempotency-Key, if there is one,
// and adds it to the credentials. Package db stores the key with the write, and recognises a retry by it.
func withRetryKey(ctx context.Context, field *graphql.FieldContext) (context.Context, error) {
	request := retry.From(ctx)
	if request == nil || field.Args["dryRun"] == true || slices.Contains(mutationsWithoutRetryKey, field.Field.Name) {
		return ctx, nil
	}
	isThisOne := func(root graphql.CollectedField) bool { return root.Alias == field.Field.Alias }
	position := slices.IndexFunc(rootFields(graphql.GetOperationContext(ctx)), isThisOne)
	content, err := json.Marshal([]any{field.Field.Name, givenArguments(field)})
	who := credentials(ctx)
	who.RetryKey = request.KeyOf(position, content)
	return withCredentials(ctx, who), err
}

// givenArguments returns the arguments that the request spells out. It leaves out the schema's defaults,
// so that a retry still counts as the same request on a replica whose schema has more arguments.
func givenArguments(field *graphql.FieldContext) map[string]any {
	given := make(map[string]any, len(field.Field.Arguments))
	for _, argument := range field.Field.Arguments {
		given[argument.Name] = field.Args[argument.Name]
	}
	return given
}
