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
  Club: { type: flsusers/console/internal/page.Club, expect_exact_fields: "{ id name }" }
  Role: { type: flsusers/console/internal/page.Role, expect_exact_fields: "{ id key name isAdministrator isCustom club { id name } }" }
  AppInput: { type: flsusers/console/internal/page.Input }
