package db

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/uptrace/bun/dialect/pgdialect"

	"flsusers/internal/account"
)

var (
	models      = pgdialect.New().Tables()
	userModel   = models.Get(reflect.TypeFor[userRow]())
	userTable   = models.Get(reflect.TypeFor[userTableRow]())
	userColumns = selectUser("")
)

// derivedColumns are the fields of userRow that are computed from a user, as u.
var derivedColumns = map[string]string{
	"has_password":          "u.password_hash IS NOT NULL",
	"sign_in_blocked_until": blockedUntil,
}

// selectUser lists the columns of userRow for a user, as u, each named with the prefix.
func selectUser(prefix string, except ...string) string {
	var columns []string
	for _, field := range userModel.Fields {
		if !slices.Contains(except, field.Name) {
			expression := cmp.Or(derivedColumns[field.Name], "u."+field.Name)
			columns = append(columns, expression+" AS "+prefix+field.Name)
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
	switch change.Action {
	case account.Deleted:
		columns["password_hash"] = nil
		columns["deleted_at"] = after.DeletedAt.UTC()
	case account.Restored:
		columns["deleted_at"] = nil
	case account.Erased:
		columns["erased_at"] = after.ErasedAt
	}
	return columns
}
