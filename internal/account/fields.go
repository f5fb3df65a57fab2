package account

import (
	"time"

	"github.com/google/uuid"
)

// This file describes a user's fields. Patches, validation, rights, the history and erasure all follow from its table.

// Profile is the part of a user that callers edit.
type Profile struct {
	ClubID                       uuid.UUID
	FriendlyName                 string
	NotificationEmail            string
	PersonID                     *uuid.UUID
	Remarks                      *string
	UserName                     string
	RoleIDs                      []uuid.UUID
	AccountState                 int32
	LastPasswordChangeOn         *time.Time
	ForcePasswordChangeNextLogon bool
	EmailConfirmed               bool
	LanguageID                   int32
	Locale                       *string
	MemberNumber                 *string
}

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
	Locale                       Field = "locale"
	MemberNumber                 Field = "memberNumber"
)

// fields has one row for each field of a Profile, in the order in which the history and the errors list them.
var fields = []fieldSpec{
	{ClubID, systemAdministrators, notPersonal, plain(func(p *Profile) *uuid.UUID { return &p.ClubID }, checkClubID)},
	{FriendlyName, ownerToo, personal, requiredText(func(p *Profile) *string { return &p.FriendlyName }, atMost(100))},
	{NotificationEmail, ownerToo, personal, requiredText(func(p *Profile) *string { return &p.NotificationEmail }, checkEmail)},
	{PersonID, administrators, personal, optional(func(p *Profile) **uuid.UUID { return &p.PersonID }, nil)},
	{Remarks, administrators, personal, optionalText(func(p *Profile) **string { return &p.Remarks }, nil)},
	{UserName, administrators, personal, requiredText(func(p *Profile) *string { return &p.UserName }, checkUserName)},
	{RoleIDs, administrators, notPersonal, idList(func(p *Profile) *[]uuid.UUID { return &p.RoleIDs }, checkRoles)},
	{AccountState, administrators, notPersonal, number(func(p *Profile) *int32 { return &p.AccountState }, checkState)},
	{LastPasswordChangeOn, ignoredFromOwner, notPersonal, timestamp(func(p *Profile) **time.Time { return &p.LastPasswordChangeOn })},
	{ForcePasswordChangeNextLogon, ignoredFromOwner, notPersonal, plain(func(p *Profile) *bool { return &p.ForcePasswordChangeNextLogon }, nil)},
	{EmailConfirmed, ignoredFromOwner, notPersonal, plain(func(p *Profile) *bool { return &p.EmailConfirmed }, nil)},
	{LanguageID, ownerToo, notPersonal, number(func(p *Profile) *int32 { return &p.LanguageID }, checkLanguage)},
	{Locale, ownerToo, notPersonal, lowercaseText(func(p *Profile) **string { return &p.Locale }, checkLocale)},
	{MemberNumber, administrators, personal, optionalText(func(p *Profile) **string { return &p.MemberNumber }, checkNumber)},
}

// dependsOn maps a field to the field whose change gives it a new meaning: a confirmation applies to one address,
// and a role or a member number applies within one club. Merge and Undo take these dependencies into account.
var dependsOn = map[Field]Field{EmailConfirmed: NotificationEmail, RoleIDs: ClubID, MemberNumber: ClubID}

// fieldSpec is one row of the fields table. Use positional struct literals, so that a row which leaves something out does not
// compile.
type fieldSpec struct {
	name    Field
	editors editors
	privacy privacy
	value   value
}

// editors says who may change a field.
type editors int

const (
	systemAdministrators editors = iota + 1
	// administrators allows every caller who manages the user.
	administrators
	// ignoredFromOwner is like administrators, but a value that users send for their own record is dropped instead of refused.
	// The FLS web client sends such fields back from a copy that it read at sign-in.
	ignoredFromOwner
	// ownerToo allows the administrators, and also the user whose field it is.
	ownerToo
)

// privacy says whether erasure removes a field, from the user and from the history.
type privacy int

const (
	personal privacy = iota + 1
	notPersonal
)

// specOf returns the field's row in the fields table, or nil if the name is not a field of a Profile.
func specOf(name Field) *fieldSpec {
	for i := range fields {
		if fields[i].name == name {
			return &fields[i]
		}
	}
	return nil
}

// InProfile reports whether the input sets a field of a Profile. A password, for example, does not.
func (f Field) InProfile() bool {
	return specOf(f) != nil || f == AddRoleIDs || f == RemoveRoleIDs || f == StateInput
}

// PersonalFields lists the fields that Erase removes.
func PersonalFields() (names []Field) {
	for _, field := range fields {
		if field.privacy == personal {
			names = append(names, field.name)
		}
	}
	return names
}
