// Package api holds the GraphQL operations of package page.
// `make generate` checks them against the schema, and writes their Go functions.
package api
