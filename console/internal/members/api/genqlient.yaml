schema: ../../../../schema.graphqls
operations: ["*.graphql"]
generated: generated.go
package: api
# The client is a page.Visit, which has its request's context.
context_type: "-"
bindings:
  UUID: { type: string }
  Cursor: { type: string }
  Date: { type: string }
  DateTime: { type: time.Time }
  JSON: { type: "interface{}" }
  UserError: { type: flsusers/graph/model.UserError, expect_exact_fields: "{ code field message reason limit text }" }
  PageInfo: { type: flsusers/graph/model.PageInfo }
  UserOrder: { type: flsusers/graph/model.UserOrder }
  UpdateUserInput: { type: flsusers/console/internal/page.Input }
  CreateUserInput: { type: flsusers/console/internal/page.Input }
  UserChangeInput: { type: flsusers/console/internal/page.Change }
  Role: { type: flsusers/console/internal/page.Role, expect_exact_fields: "{ id key name isAdministrator isCustom club { id name } }" }
  UserChange:
    type: flsusers/console/internal/page.Recorded
    expect_exact_fields: "{ version userId userFriendlyName action at door actorId actorName actorUserName undoneVersion fields { field before after } }"
  SecurityEvent:
    type: flsusers/console/internal/page.Event
    expect_exact_fields: "{ at kind text actorId actorUserName userId userFriendlyName subjectId count device requestId }"
