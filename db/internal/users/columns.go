package users

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"flsusers/db/internal/attempts"
	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

var (
	userModel = pg.Models.Get(reflect.TypeFor[Row]())
	userTable = pg.Models.Get(reflect.TypeFor[TableRow]())
	// Columns is the select list for a whole Row, from the table users with the alias u.
	Columns = Select("")
)

// derivedColumns has the SQL expressions for the fields of Row that are computed rather than stored. They refer to users as u.
var derivedColumns = map[string]string{
	"has_password":          "u.password_hash IS NOT NULL",
	"sign_in_blocked_until": attempts.BlockedUntil,
}

// Select returns the select list for a Row, from users as u, without the columns in except. Each column's alias gets the prefix.
func Select(prefix string, except ...string) string {
	var columns []string
	for _, field := range userModel.Fields {
		if !slices.Contains(except, field.Name) {
			expression := cmp.Or(derivedColumns[field.Name], "u."+field.Name)
			columns = append(columns, expression+" AS "+prefix+field.Name)
		}
	}
	return strings.Join(columns, ", ")
}

// columnsByField maps the names of Row's fields to their columns. The keys are in lower case, so that clubId finds ClubID.
var columnsByField = func() map[string]string {
	columns := map[string]string{}
	for _, field := range userModel.Fields {
		columns[strings.ToLower(field.GoName)] = field.Name
	}
	return columns
}()

// columnOf finds the column of a field of the profile.
func columnOf(field account.Field) string {
	column, exists := columnsByField[strings.ToLower(string(field))]
	if !exists {
		panic("Row in db/internal/users/row.go lacks the field " + field)
	}
	return column
}

// alwaysRead are the columns that every page of users reads, because rights, cursors and the history depend on them.
// needNoColumn in package graph relies on this list.
var alwaysRead = []string{"id", "club_id", "user_name", "role_ids", "account_state", "version", "deleted_at", "erased_at"}

// UnneededColumns returns the columns that a query can skip if it wants only these fields (see list.UserQuery.Fields).
// It returns none if fields is nil or has an unknown name.
func UnneededColumns(fields []string) (unwanted []string) {
	if fields == nil {
		return nil
	}
	wanted := slices.Clone(alwaysRead)
	for _, field := range fields {
		column, exists := columnsByField[strings.ToLower(field)]
		if !exists {
			return nil
		}
		wanted = append(wanted, column)
	}
	for _, field := range userModel.Fields {
		if !slices.Contains(wanted, field.Name) {
			unwanted = append(unwanted, field.Name)
		}
	}
	return unwanted
}

// recordType returns the column definition list that jsonb_to_record needs for these columns of users.
func recordType(columns []string) string {
	definitions := make([]string, len(columns))
	for i, column := range columns {
		definitions[i] = column + " " + userTable.FieldMap[column].CreateTableSQLType
	}
	return "(" + strings.Join(definitions, ", ") + ")"
}

// changedColumns returns the new value of each column that the change affects.
// Leaving the other columns out of the write saves the work of their indexes, domain checks and triggers.
func changedColumns(change *account.Change, passwordHash string) map[string]any {
	after := &change.After
	columns := map[string]any{}
	for _, changed := range change.Fields {
		if column := columnOf(changed.Field); derivedColumns[column] == "" {
			columns[column] = changed.After
		}
		switch changed.Field {
		case account.UserName:
			columns["name_key"] = account.NameKey(after.UserName)
		case account.FriendlyName:
			columns["friendly_key"] = account.Fold(after.FriendlyName)
		case account.NotificationEmail:
			columns["email_key"] = account.Fold(after.NotificationEmail)
		case account.MemberNumber:
			columns["number_key"] = nil
			if after.MemberNumber != nil {
				columns["number_key"] = account.NumberKey(after.MemberNumber)
			}
		}
	}
	if passwordHash != "" {
		columns["password_hash"] = passwordHash
		columns["password_version"] = after.Version + 1
	}
	switch change.Action {
	case account.Created:
		if !after.CreatedAt.IsZero() {
			columns["created_at"] = after.CreatedAt.UTC()
		}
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
