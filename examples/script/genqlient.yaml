schema: ../../schema.graphqls
operations: [members.graphql]
generated: generated.go
package: main
bindings:
  Cursor: { type: string }
  UUID: { type: string }
  UpdateUserInput: { type: "map[string]string" }
