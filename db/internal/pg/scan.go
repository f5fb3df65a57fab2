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

// ScanAll runs a statement as it stands. bun would first copy its text, which the shared statements would feel.
func ScanAll[Row any](ctx context.Context, b *bind.Binding, statement string) ([]*Row, error) {
	result, err := b.QueryContext(ctx, statement)
	if err != nil {
		return nil, err
	}
	defer result.Close() //nolint:errcheck // Err has said it.
	return scanRows(result, func(*Row) error { return nil })
}

// ScanWithin reads rows until the context's allowance is spent. It then returns those so far, the last being the one too many.
func ScanWithin[Row any](ctx context.Context, query *bun.SelectQuery, textSize func(*Row) int) ([]*Row, error) {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	result, err := query.Rows(ctx)
	if err != nil {
		return nil, err
	}
	defer result.Close() //nolint:errcheck // Err has said it.
	allowance := allowanceOf(ctx)
	rows, err := scanRows(result, func(row *Row) error { return allowance.charge(textSize(row)) })
	if err != nil {
		hangUp() // Closing alone would read all that is left.
	}
	return rows, err
}

// scanRows stops after a row that check refuses.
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

// targetsIn finds the model's field for each column, once. bun's ScanRow would do that again for every row.
func targetsIn(model any, result *sql.Rows) ([]any, error) {
	columns, err := result.Columns()
	row := reflect.ValueOf(model).Elem()
	table := Models.Get(row.Type())
	targets := make([]any, len(columns))
	for i, column := range columns {
		field := table.FieldMap[column]
		switch target := field.Value(row).Addr().Interface().(type) {
		case sql.Scanner:
			targets[i] = target
		case *string:
			targets[i] = (*textTarget)(target)
		default:
			targets[i] = &fieldTarget{row, field}
		}
	}
	return targets, err
}

// textTarget spares the most common type bun's reflection. Like bun, it reads null as empty.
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

type fieldTarget struct {
	row   reflect.Value
	field *schema.Field
}

func (t *fieldTarget) Scan(value any) error {
	return t.field.ScanValue(t.row, value)
}

// IDList is a column of the type uuid[]. bun's reader of any array is several times slower.
type IDList []uuid.UUID

// Scan reads the text of an array.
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
