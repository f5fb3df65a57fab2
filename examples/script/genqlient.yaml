schema: ../../schema.graphqls
operations: [members.graphql]
generated: generated.go
package: main
bindings:
  Cursor: { type: string }
