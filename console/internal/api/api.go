// Package api holds the console's GraphQL operations. `make generate` checks them against the schema, and writes their Go functions.
package api
