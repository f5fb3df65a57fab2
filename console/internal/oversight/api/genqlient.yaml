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
  FieldChange: { type: flsusers/console/internal/page.FieldChange, expect_exact_fields: "{ field before after }" }
  UserChangeInput: { type: flsusers/console/internal/page.Change }
  UserChangeFilter: { type: flsusers/console/internal/page.Input }
  SecurityEventFilter: { type: flsusers/console/internal/page.Input }
  SecurityEvent: { type: flsusers/console/internal/page.Event }
  UserChange:
    type: flsusers/console/internal/page.Recorded
    expect_exact_fields: "{ version userId userFriendlyName action at door actorId actorName actorUserName undoneVersion fields { field before after } }"
