schema: ../../../../schema.graphqls
operations: ["*.graphql"]
generated: generated.go
package: api
# The client is a page.Visit, which has its request's context.
context_type: "-"
bindings:
  UUID: { type: string }
  DateTime: { type: time.Time }
  UserStatus: { type: string }
