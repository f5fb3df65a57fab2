package graph

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/99designs/gqlgen/graphql"
	"github.com/google/uuid"
	"github.com/vektah/gqlparser/v2/ast"

	"flsusers/graph/model"
	"flsusers/internal/account"
)

const typicalUserSize = 400

// writeUsersDirectly is a field middleware that writes users without going through the
// generated code, which builds a context for each field and a goroutine for each
// item: most of a page's cost. The bytes are the same, and whatever the tables
// below do not cover is left to the generated code.
func writeUsersDirectly(ctx context.Context, next graphql.Resolver) (any, error) {
	result, err := next(ctx)
	var users []*model.User
	switch value := result.(type) {
	case *model.User:
		users = []*model.User{value}
	case []*model.User:
		users = value
	}
	if err != nil || len(users) == 0 || users[0] == nil {
		return result, err
	}
	p := planner{operation: graphql.GetOperationContext(ctx), sample: users[0]}
	write := p.user(graphql.GetFieldContext(ctx).Field.Selections)
	if p.gaveUp {
		return result, nil
	}
	return graphql.WriterFunc(func(w io.Writer) {
		if buffer, ok := w.(*bytes.Buffer); ok {
			buffer.Grow(len(users) * typicalUserSize)
		}
		if user, single := result.(*model.User); single {
			write(w, user)
		} else {
			list(write)(w, users)
		}
	}), nil
}

// writer writes one value as JSON.
type writer[T any] func(io.Writer, T)

// field makes a writer from a getter and the scalar's marshaler.
func field[T, V any](get func(T) V, write writer[V]) writer[T] {
	return func(w io.Writer, object T) { write(w, get(object)) }
}

func writeText(w io.Writer, v string)    { graphql.MarshalString(v).MarshalGQL(w) }
func writeBool(w io.Writer, v bool)      { graphql.MarshalBoolean(v).MarshalGQL(w) }
func writeInt(w io.Writer, v int32)      { model.MarshalInt(v).MarshalGQL(w) }
func writeID(w io.Writer, v uuid.UUID)   { model.MarshalUUID(v).MarshalGQL(w) }
func writeTime(w io.Writer, v time.Time) { model.MarshalDateTime(v).MarshalGQL(w) }

var userWriters = map[string]writer[*model.User]{
	"id":                           field(func(u *model.User) uuid.UUID { return u.ID }, writeID),
	"clubId":                       field(func(u *model.User) uuid.UUID { return u.ClubID }, writeID),
	"friendlyName":                 field(func(u *model.User) string { return u.FriendlyName }, writeText),
	"notificationEmail":            field(func(u *model.User) string { return u.NotificationEmail }, writeText),
	"personId":                     field(func(u *model.User) *uuid.UUID { return u.PersonID }, nullable(writeID)),
	"remarks":                      field(func(u *model.User) *string { return u.Remarks }, nullable(writeText)),
	"userName":                     field(func(u *model.User) string { return u.UserName }, writeText),
	"roleIds":                      field(func(u *model.User) []uuid.UUID { return u.RoleIDs }, list(writeID)),
	"accountState":                 field(func(u *model.User) int32 { return u.AccountState }, writeInt),
	"accountStateName":             field((*model.User).AccountStateName, nullable(writeText)),
	"lastPasswordChangeOn":         field(func(u *model.User) *time.Time { return u.LastPasswordChangeOn }, nullable(writeTime)),
	"forcePasswordChangeNextLogon": field(func(u *model.User) bool { return u.ForcePasswordChangeNextLogon }, writeBool),
	"emailConfirmed":               field(func(u *model.User) bool { return u.EmailConfirmed }, writeBool),
	"languageId":                   field(func(u *model.User) int32 { return u.LanguageID }, writeInt),
	"version":                      field(func(u *model.User) int32 { return u.Version }, writeInt),
	"createdAt":                    field(func(u *model.User) time.Time { return u.CreatedAt }, writeTime),
	"updatedAt":                    field(func(u *model.User) time.Time { return u.UpdatedAt }, writeTime),
	"canUpdate":                    field((*model.User).CanUpdate, writeBool),
	"canDelete":                    field((*model.User).CanDelete, writeBool),
}

var clubWriters = map[string]writer[*account.Club]{
	"id":   field(func(c *account.Club) uuid.UUID { return c.ID }, writeID),
	"name": field(func(c *account.Club) string { return c.Name }, writeText),
}

var roleWriters = map[string]writer[*account.Role]{
	"id":   field(func(r *account.Role) uuid.UUID { return r.ID }, writeID),
	"key":  field(func(r *account.Role) string { return r.Key }, writeText),
	"name": field(func(r *account.Role) string { return r.Name }, writeText),
}

// planner turns a selection into a writer, once for all users of a page.
type planner struct {
	operation *graphql.OperationContext
	// sample is one of the users. They share one reading of clubs and roles, which must not fail half way.
	sample *model.User
	gaveUp bool
}

func (p *planner) user(selections ast.SelectionSet) writer[*model.User] {
	return object(p, "User", selections, func(f graphql.CollectedField) writer[*model.User] {
		if f.Name != "club" && f.Name != "roles" {
			return userWriters[f.Name]
		}
		catalog, err := p.sample.Related()
		if err != nil {
			return nil
		}
		if f.Name == "club" {
			club := object(p, "Club", f.Selections, func(f graphql.CollectedField) writer[*account.Club] { return clubWriters[f.Name] })
			return field(func(u *model.User) *account.Club { return catalog.Clubs[u.ClubID] }, club)
		}
		role := object(p, "Role", f.Selections, func(f graphql.CollectedField) writer[*account.Role] { return roleWriters[f.Name] })
		return field(func(u *model.User) []uuid.UUID { return u.RoleIDs }, list(field(func(id uuid.UUID) *account.Role { return catalog.Roles[id] }, role)))
	})
}

func object[T any](p *planner, typeName string, selections ast.SelectionSet, find func(graphql.CollectedField) writer[T]) writer[T] {
	fields := graphql.CollectFields(p.operation, selections, []string{typeName})
	keys, writers := make([]string, len(fields)), make([]writer[T], len(fields))
	for i, f := range fields {
		if keys[i] = `,"` + f.Alias + `":`; i == 0 {
			keys[i] = keys[i][1:]
		}
		if writers[i] = find(f); f.Name == "__typename" {
			writers[i] = func(w io.Writer, _ T) { writeText(w, typeName) }
		}
		p.gaveUp = p.gaveUp || writers[i] == nil
	}
	return func(w io.Writer, value T) {
		put(w, "{")
		for i, write := range writers {
			put(w, keys[i])
			write(w, value)
		}
		put(w, "}")
	}
}

func list[T any](write writer[T]) writer[[]T] {
	return func(w io.Writer, items []T) {
		put(w, "[")
		for i, item := range items {
			if i > 0 {
				put(w, ",")
			}
			write(w, item)
		}
		put(w, "]")
	}
}

func nullable[T any](write writer[T]) writer[*T] {
	return func(w io.Writer, value *T) {
		if value == nil {
			put(w, "null")
		} else {
			write(w, *value)
		}
	}
}

func put(w io.Writer, text string) {
	_, _ = io.WriteString(w, text) // gqlgen writes to a buffer.
}
