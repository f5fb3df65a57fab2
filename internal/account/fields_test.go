package account

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
)

func TestTheTableDescribesEveryFieldOfAProfile(t *testing.T) {
	for declared := range reflect.TypeFor[Profile]().Fields() {
		i := slices.IndexFunc(fields, func(f fieldSpec) bool { return strings.EqualFold(string(f.name), declared.Name) })
		switch {
		case i < 0:
			t.Errorf("the table in fields.go has no row for %s", declared.Name)
		case fields[i].privacy == 0 || fields[i].editors == 0:
			t.Errorf("the row for %s must say who may edit it, and whether it is personal", declared.Name)
		}
	}
}

func TestValues(t *testing.T) {
	lenient, strict := Rules{}, Rules{Strict: true}
	for _, c := range []struct {
		name  string
		rules Rules
		patch Patch
		want  string
	}{
		{"null is refused where a value is needed", lenient,
			Patch{FriendlyName: nil, ClubID: nil, AccountState: nil}, "REQUIRED accountState, REQUIRED clubId, REQUIRED friendlyName"},
		{"null clears the rest", lenient, Patch{Remarks: nil, EmailConfirmed: nil, RoleIDs: nil}, "sets remarks, roleIds, emailConfirmed"},
		{"blank text is none", lenient, Patch{FriendlyName: " \t"}, "REQUIRED friendlyName"},
		{"an emoji counts twice, as in .NET", lenient, Patch{FriendlyName: strings.Repeat("🛩", 51)}, "TOO_LONG friendlyName"},
		{"NUL cannot be stored", lenient, Patch{Remarks: "a\x00"}, "INVALID remarks"},
		{"other line ends are no change", lenient, Patch{Remarks: "two\r\nlines"}, "ok"},
		{"an invisible user name is none", lenient, Patch{UserName: "\u200b"}, "REQUIRED userName"},
		{"a user name has one line", lenient, Patch{UserName: "a\nb"}, "INVALID userName"},
		{"a repeated role is dropped", lenient, Patch{RoleIDs: ids(flightOperator, flightOperator)}, "ok"},
		{"the whole list and single roles exclude each other", lenient, Patch{RoleIDs: ids(flightOperator), AddRoleIDs: []uuid.UUID{}}, "INVALID roleIds"},
		{"any email and state will do", lenient, Patch{NotificationEmail: "none", AccountState: int32(7)}, "sets notificationEmail, accountState"},
		{"but not under --strict", strict, Patch{NotificationEmail: "none", AccountState: int32(7)}, "INVALID notificationEmail, INVALID accountState"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := outcome(c.rules.Update(Operator, secondMember, c.patch)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestWhatAnOldCopyOfTheOwnUserCannotUndo(t *testing.T) {
	now := time.Now()
	user := like(member, func(u *User) { u.LastPasswordChangeOn = &now })
	for _, c := range []struct {
		name  string
		user  *User
		patch Patch
		past  Past
		want  string
	}{
		{"a former value that one may not edit is ignored", user, Patch{Remarks: "former"}, Past{Held: []Field{Remarks}}, "ok"},
		{"one that the field never had is refused", user, Patch{Remarks: "new"}, Past{}, "FORBIDDEN remarks"},
		{"one that one may edit is an edit", user, Patch{FriendlyName: "Former"}, Past{Held: []Field{FriendlyName}}, "sets friendlyName"},
		{"what was known of a replaced password is ignored", like(user, func(u *User) { u.RoleIDs = ids(ClubAdministrator) }),
			Patch{LastPasswordChangeOn: now.Add(-time.Hour), ForcePasswordChangeNextLogon: true}, Past{HasNewPassword: true}, "ok"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := outcome(Rules{}.UpdateFromCopy(c.user.AsCaller(), c.user, c.patch, c.past)); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestTheStatusIsTheFirstObstacle(t *testing.T) {
	for want, user := range map[Status]*User{
		StatusErased:      like(member, erased, disabled),
		StatusDeleted:     like(member, deleted, disabled),
		StatusDisabled:    like(member, disabled, blocked),
		StatusLocked:      like(member, blocked, func(u *User) { u.AccountState = locked }),
		StatusBlocked:     like(member, blocked, withoutPassword),
		StatusNoPassword:  like(member, withoutPassword, unconfirmed),
		StatusUnconfirmed: like(member, unconfirmed),
		StatusActive:      member,
	} {
		t.Run(string(want), func(t *testing.T) {
			if got := user.Status(); got != want {
				t.Errorf("got %s", got)
			}
		})
	}
}
