package pg

import (
	"context"
	"database/sql"
	"fmt"
	"reflect"
	"strings"

	"github.com/google/uuid"
	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"

	"flsusers/db/internal/bind"
)

// ScanAll runs a statement and returns all its rows. It bypasses bun, which would first copy the SQL text: a noticeable cost for
// the busy shared statements.
func ScanAll[Row any](ctx context.Context, b *bind.Binding, statement string) ([]*Row, error) {
	result, err := b.QueryContext(ctx, statement)
	if err != nil {
		return nil, err
	}
	defer result.Close() //nolint:errcheck // scanRows returns result.Err.
	return scanRows(result, func(*Row) error { return nil })
}

// ScanWithinAllowance runs a query, and charges each row's textSize to the context's allowance. If the allowance runs out, it returns the
// error together with the rows read so far, including the row that exceeded the limit.
func ScanWithinAllowance[Row any](ctx context.Context, query *bun.SelectQuery, textSize func(*Row) int) ([]*Row, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	result, err := query.Rows(ctx)
	if err != nil {
		return nil, err
	}
	defer result.Close() //nolint:errcheck // scanRows returns result.Err.
	allowance := allowanceOf(ctx)
	rows, err := scanRows(result, func(row *Row) error { return allowance.charge(textSize(row)) })
	if err != nil {
		cancel() // Without this, Close would read all the remaining rows.
	}
	return rows, err
}

// scanRows reads all rows, and calls check on each. If check fails, it returns that error with the rows up to and including that row.
func scanRows[Row any](result *sql.Rows, check func(*Row) error) ([]*Row, error) {
	var row, blank Row
	targets, err := targetsIn(&row, result)
	if err != nil {
		return nil, err
	}
	var rows []*Row
	for result.Next() {
		row = blank
		if err := result.Scan(targets...); err != nil {
			return nil, err
		}
		rows = append(rows, new(row))
		if err := check(&row); err != nil {
			return rows, err
		}
	}
	return rows, result.Err()
}

// targetsIn returns a scan target for each column of the result, pointing to the model's matching field.
// It runs once for each query, whereas bun's ScanRow would look up the fields again for every row.
func targetsIn(model any, result *sql.Rows) ([]any, error) {
	columns, err := result.Columns()
	row := reflect.ValueOf(model).Elem()
	table := Models.Get(row.Type())
	targets := make([]any, len(columns))
	fieldTargets := make([]fieldTarget, len(columns)) // One allocation, and not one for each column.
	for i, column := range columns {
		field := table.FieldMap[column]
		switch target := field.Value(row).Addr().Interface().(type) {
		case sql.Scanner:
			targets[i] = target
		case *string:
			targets[i] = (*textTarget)(target)
		default:
			fieldTargets[i] = fieldTarget{row, field}
			targets[i] = &fieldTargets[i]
		}
	}
	return targets, err
}

// textTarget scans into a string, the most common type, without bun's reflection. Like bun, it reads null as empty.
type textTarget string

func (t *textTarget) Scan(value any) error {
	switch value := value.(type) {
	case nil:
	case string:
		*t = textTarget(value)
	default:
		return fmt.Errorf("read a %T as text", value)
	}
	return nil
}

// fieldTarget scans into a field of any other type, with bun's reflection.
type fieldTarget struct {
	row   reflect.Value
	field *schema.Field
}

func (t *fieldTarget) Scan(value any) error {
	return t.field.ScanValue(t.row, value)
}

// IDList is a column of the type uuid[]. It has its own scanner, because bun's general array scanner is several times slower.
type IDList []uuid.UUID

// Scan parses PostgreSQL's text form of the array.
func (l *IDList) Scan(src any) error {
	text, _ := src.(string)
	*l = nil
	for item := range strings.FieldsFuncSeq(strings.Trim(text, "{}"), func(r rune) bool { return r == ',' }) {
		id, err := uuid.Parse(item)
		if err != nil {
			return fmt.Errorf("read a list of ids: %w", err)
		}
		*l = append(*l, id)
	}
	return nil
}
