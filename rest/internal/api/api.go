// Package api holds the legacy routes' GraphQL operations. `make generate` checks them against the schema, and writes their Go functions.
package api
