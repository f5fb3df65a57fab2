schema: ../../../../schema.graphqls
operations: ["*.graphql"]
generated: generated.go
package: api
# The client is a page.Visit, which has its request's context.
context_type: "-"
bindings:
  UUID: { type: string }
  DateTime: { type: time.Time }
  UserError: { type: flsusers/graph/model.UserError, expect_exact_fields: "{ code field message reason limit text }" }
  SecurityEvent:
    type: flsusers/console/internal/page.Event
    expect_exact_fields: "{ at kind text actorId actorUserName userId userFriendlyName subjectId count device requestId }"
