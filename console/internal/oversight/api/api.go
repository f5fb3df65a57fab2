// Package api holds the GraphQL operations of package oversight.
// `make generate` checks them against the schema, and writes their Go functions.
package api
