package db

import (
	"reflect"
	"slices"
	"strings"

	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/schema"

	"flsusers/internal/account"
)

var (
	models       = pgdialect.New().Tables()
	userModel    = models.Get(reflect.TypeFor[userRow]())
	userTable    = models.Get(reflect.TypeFor[userTableRow]())
	userColumns  = selectList(userModel)
	shortColumns = selectList(userModel, "remarks")
)

// selectList names a model's columns, by its alias.
func selectList(model *schema.Table, except ...string) string {
	var columns []string
	for _, field := range model.Fields {
		if !slices.Contains(except, field.Name) {
			columns = append(columns, model.Alias+"."+field.Name)
		}
	}
	return strings.Join(columns, ", ")
}

// columnOf finds the column of a field of the profile: that of clubId is userRow's ClubID.
func columnOf(field account.Field) string {
	for _, column := range userModel.Fields {
		if strings.EqualFold(column.GoName, string(field)) {
			return column.Name
		}
	}
	panic("userRow lacks the field " + field)
}

// recordType declares columns of users for jsonb_to_record.
func recordType(columns []string) string {
	definitions := make([]string, len(columns))
	for i, column := range columns {
		definitions[i] = column + " " + userTable.FieldMap[column].CreateTableSQLType
	}
	return "(" + strings.Join(definitions, ", ") + ")"
}

// changedColumns holds only those that change, which spares the others' indexes, domains and triggers.
func changedColumns(change *account.Change, passwordHash string) map[string]any {
	after := &change.After
	columns := map[string]any{}
	for _, changed := range change.Fields {
		columns[columnOf(changed.Field)] = changed.After
		switch changed.Field {
		case account.UserName:
			columns["name_key"] = account.NameKey(after.UserName)
		case account.FriendlyName:
			columns["friendly_key"] = account.Fold(after.FriendlyName)
		case account.NotificationEmail:
			columns["email_key"] = account.Fold(after.NotificationEmail)
		}
	}
	if passwordHash != "" {
		columns["password_hash"] = passwordHash
		columns["password_version"] = after.Version + 1
	}
	if change.Action == account.Deleted {
		columns["password_hash"] = nil
		columns["deleted_at"] = after.DeletedAt.UTC()
	}
	return columns
}
