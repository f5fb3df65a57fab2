schema: ../../../schema.graphqls
operations: ["*.graphql"]
generated: generated.go
package: api
# The client is one request's, and has its context.
context_type: "-"
bindings:
  UUID: { type: string }
  Cursor: { type: string }
  Date: { type: string }
  DateTime: { type: time.Time }
  JSON: { type: "interface{}" }
  # As maps, so that a field that is left out stays apart from null.
  UpdateUserInput: { type: "map[string]interface{}" }
  CreateUserInput: { type: "map[string]interface{}" }
  AppInput: { type: "map[string]interface{}" }
  PageInfo: { type: flsusers/graph/model.PageInfo }
  UserError: { type: flsusers/graph/model.UserError, expect_exact_fields: "{ code field message reason limit text }" }
  UserOrder: { type: flsusers/graph/model.UserOrder }
