// Package bind runs bun queries with real parameters.
//
// bun itself inlines values into the SQL text. PostgreSQL would have to parse and plan that text anew for every request, and the
// values could end up in its log. So a query uses placeholders such as $1, and is given a Binding as its Conn.
package bind

import (
	"context"
	"database/sql"
	"strconv"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/uptrace/bun"
	"go.opentelemetry.io/otel/trace"
)

// Binding holds the values of one statement. It is a bun.IConn.
type Binding struct {
	conn bun.IConn
	// name names the statement in traces.
	name string
	// args starts with the execution mode, which pgx takes as an argument.
	args []any
}

// New binds values to $1, $2 and so on.
func New(conn bun.IConn, mode pgx.QueryExecMode, name string, values ...any) *Binding {
	b := &Binding{conn: conn, name: name, args: make([]any, 1, 1+len(values))}
	b.args[0] = mode
	for _, value := range values {
		b.Add(value)
	}
	return b
}

// Replanned makes PostgreSQL plan the statement anew for these values. Use it where no single prepared plan suits all values.
func (b *Binding) Replanned() *Binding {
	b.args[0] = pgx.QueryExecModeExec
	return b
}

// Add binds one more value, and returns its placeholder.
func (b *Binding) Add(value any) string {
	switch v := value.(type) {
	case uuid.UUID:
		value = pgtype.UUID{Bytes: v, Valid: true}
	case []uuid.UUID:
		ids := make([]pgtype.UUID, len(v))
		for i, id := range v {
			ids[i] = pgtype.UUID{Bytes: id, Valid: true}
		}
		value = ids
	}
	b.args = append(b.args, value)
	return "$" + strconv.Itoa(len(b.args)-1)
}

// OpaqueArray returns the SQL for an array parameter, wrapped in a subquery so that the planner cannot see its length. Otherwise
// PostgreSQL would find a custom plan cheaper for every small batch, and never settle on the generic plan.
func OpaqueArray(placeholder, elementType string) string {
	cast := "::" + elementType + "[]"
	return "(SELECT " + placeholder + cast + ")" + cast
}

// QueryContext runs the query with the bound values.
func (b *Binding) QueryContext(ctx context.Context, query string, _ ...any) (*sql.Rows, error) {
	return b.conn.QueryContext(b.nameSpan(ctx), query, b.args...)
}

// QueryRowContext runs the query with the bound values.
func (b *Binding) QueryRowContext(ctx context.Context, query string, _ ...any) *sql.Row {
	return b.conn.QueryRowContext(b.nameSpan(ctx), query, b.args...)
}

// ExecContext runs the statement with the bound values.
func (b *Binding) ExecContext(ctx context.Context, query string, _ ...any) (sql.Result, error) {
	return b.conn.ExecContext(b.nameSpan(ctx), query, b.args...)
}

// nameSpan gives the statement's name to the span that the query hook has begun. It returns ctx unchanged.
func (b *Binding) nameSpan(ctx context.Context) context.Context {
	if span := trace.SpanFromContext(ctx); span.IsRecording() {
		span.SetName("sql " + b.name)
	}
	return ctx
}
