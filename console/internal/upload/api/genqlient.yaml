schema: ../../../../schema.graphqls
operations: ["*.graphql"]
generated: generated.go
package: api
# The client is a page.Visit, which has its request's context.
context_type: "-"
bindings:
  UUID: { type: string }
  Cursor: { type: string }
  DateTime: { type: time.Time }
  UserError: { type: flsusers/graph/model.UserError, expect_exact_fields: "{ code field message reason limit text }" }
  PageInfo: { type: flsusers/graph/model.PageInfo }
  UpdateUserInput: { type: flsusers/console/internal/page.Input }
