package db

import (
	"context"
	"database/sql"
	"strconv"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/uptrace/bun"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"flsusers/internal/telemetry"
)

// binding runs a bun query with real parameters: the query says $1, and is given
// the binding as its Conn. bun itself puts values into the SQL text, which
// PostgreSQL would have to parse and plan anew for every request.
type binding struct {
	conn bun.IConn
	// name names the statement in traces.
	name string
	// args starts with the execution mode, which pgx takes as an argument.
	args []any
}

func (s *Store) bind(name string, values ...any) *binding {
	b := &binding{conn: s.conn, name: name, args: append(make([]any, 0, len(values)+8), s.prepared)}
	for _, value := range values {
		b.add(value)
	}
	return b
}

// replanned has the statement planned for its values, where no single plan suits them all.
func (b *binding) replanned() *binding {
	b.args[0] = pgx.QueryExecModeExec
	return b
}

// add returns the placeholder of one more value.
func (b *binding) add(value any) string {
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

func (b *binding) QueryContext(ctx context.Context, query string, _ ...any) (*sql.Rows, error) {
	ctx, span := telemetry.StartSpan(ctx, "sql", b.name)
	rows, err := b.conn.QueryContext(ctx, query, b.args...)
	endSpan(span, err)
	return rows, err
}

func (b *binding) QueryRowContext(ctx context.Context, query string, _ ...any) *sql.Row {
	ctx, span := telemetry.StartSpan(ctx, "sql", b.name)
	row := b.conn.QueryRowContext(ctx, query, b.args...)
	endSpan(span, row.Err())
	return row
}

func (b *binding) ExecContext(ctx context.Context, query string, _ ...any) (sql.Result, error) {
	ctx, span := telemetry.StartSpan(ctx, "sql", b.name)
	result, err := b.conn.ExecContext(ctx, query, b.args...)
	endSpan(span, err)
	return result, err
}

func endSpan(span trace.Span, err error) {
	if err != nil {
		span.SetStatus(codes.Error, "")
	}
	span.End()
}
