package db

import (
	"context"
	"database/sql"
	"reflect"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/schema"
)

// scanWithin reads rows until the allowance is spent. It then returns those so far, the last being the one too many.
func scanWithin[Row any](ctx context.Context, allowance *Allowance, query *bun.SelectQuery, textSize func(*Row) int) ([]Row, error) {
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	result, err := query.Rows(ctx)
	if err != nil {
		return nil, err
	}
	defer result.Close() //nolint:errcheck // Err has said it.
	var row, blank Row
	targets, err := targetsIn(&row, result)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for result.Next() {
		row = blank
		if err := result.Scan(targets...); err != nil {
			return nil, err
		}
		rows = append(rows, row)
		if err := allowance.charge(textSize(&row)); err != nil {
			hangUp() // Closing alone would read all that is left.
			return rows, err
		}
	}
	return rows, result.Err()
}

// targetsIn finds the model's field for each column, once. bun's ScanRow would do that again for every row.
func targetsIn(model any, result *sql.Rows) ([]any, error) {
	columns, err := result.Columns()
	row := reflect.ValueOf(model).Elem()
	table := models.Get(row.Type())
	targets := make([]any, len(columns))
	for i, column := range columns {
		targets[i] = fieldTarget{row, table.FieldMap[column]}
	}
	return targets, err
}

type fieldTarget struct {
	row   reflect.Value
	field *schema.Field
}

func (t fieldTarget) Scan(value any) error {
	return t.field.ScanValue(t.row, value)
}
