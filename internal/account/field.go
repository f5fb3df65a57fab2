package account

import (
	"reflect"
	"slices"
	"time"
)

// Field names an input, as the API and the history spell it.
type Field string

// The fields of a Profile.
const (
	ClubID                       Field = "clubId"
	FriendlyName                 Field = "friendlyName"
	NotificationEmail            Field = "notificationEmail"
	PersonID                     Field = "personId"
	Remarks                      Field = "remarks"
	UserName                     Field = "userName"
	RoleIDs                      Field = "roleIds"
	AccountState                 Field = "accountState"
	LastPasswordChangeOn         Field = "lastPasswordChangeOn"
	ForcePasswordChangeNextLogon Field = "forcePasswordChangeNextLogon"
	EmailConfirmed               Field = "emailConfirmed"
	LanguageID                   Field = "languageId"
)

var profileFields = [...]Field{
	ClubID, FriendlyName, NotificationEmail, PersonID, Remarks, UserName, RoleIDs,
	AccountState, LastPasswordChangeOn, ForcePasswordChangeNextLogon, EmailConfirmed, LanguageID,
}

// InProfile tells the inputs for a user's fields from others, such as a password.
func (f Field) InProfile() bool {
	return slices.Contains(profileFields[:], f) || f == AddRoleIDs || f == RemoveRoleIDs
}

// values lists the profile in the order of profileFields, as the history records it.
func (p *Profile) values() [len(profileFields)]any {
	var passwordChange any
	if p.LastPasswordChangeOn != nil {
		// As text, so that the same instant at another offset is a change.
		passwordChange = p.LastPasswordChangeOn.Format(time.RFC3339Nano)
	}
	return [...]any{
		p.ClubID, p.FriendlyName, p.NotificationEmail, valueOrNil(p.PersonID), valueOrNil(p.Remarks), p.UserName, p.RoleIDs,
		p.AccountState, passwordChange, p.ForcePasswordChangeNextLogon, p.EmailConfirmed, p.LanguageID,
	}
}

func valueOrNil[T any](p *T) any {
	if p == nil {
		return nil
	}
	return *p
}

// FieldChange is one field before and after a change. Its JSON form is stored in the history.
type FieldChange struct {
	Field  Field `json:"field"`
	Before any   `json:"before"`
	After  any   `json:"after"`
}

// Name is the field's name as plain text.
func (c FieldChange) Name() string {
	return string(c.Field)
}

// Diff lists the fields that differ. A nil before stands for a user that did not exist.
func Diff(before, after *Profile) []FieldChange {
	var old [len(profileFields)]any
	if before != nil {
		old = before.values()
	}
	changes := []FieldChange{}
	if before == nil {
		changes = slices.Grow(changes, len(old))
	}
	for i, value := range after.values() {
		if !reflect.DeepEqual(old[i], value) {
			changes = append(changes, FieldChange{profileFields[i], old[i], value})
		}
	}
	return changes
}
