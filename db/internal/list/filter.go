package list

import (
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/attempts"
	"flsusers/db/internal/bind"
	"flsusers/db/internal/deliveries"
	"flsusers/internal/account"
)

// Hand-written SQL; page.go says why.

// UserFilter keeps the users who meet all of its conditions. Text is matched as
// "contains", whatever its case and accents, and empty text matches everyone.
type UserFilter struct {
	// IDs, if set, keeps only these users. It is a pointer to a slice, so that the struct stays comparable.
	IDs          *[]uuid.UUID
	ClubID       *uuid.UUID
	RoleID       *uuid.UUID
	AccountState *int32
	HasPassword  *bool
	// MemberNumber must match the whole number, not just a part of it.
	MemberNumber      *string
	PersonID          *uuid.UUID
	CreatedBefore     *time.Time
	EmailConfirmed    *bool
	HasOpenInvitation *bool
	// Status, unless it is empty, keeps the users with this status. DELETED and ERASED match only if Deleted is set too.
	Status          account.Status
	HasSecondFactor *bool
	HasSignedIn     *bool
	// NotSignedInSince keeps the users whose last sign-in was before this time, and those who have never signed in.
	NotSignedInSince *time.Time
	// LastInvitation is the state of the last invitation or handed-over link.
	LastInvitation account.DeliveryState
	// Deleted keeps the deleted users instead of the others.
	Deleted bool

	// Search is a list of words, each of which must occur in the user name, the friendly name, the email or the member number.
	// It may contain initials; see initials.go.
	Search            string
	UserName          string
	FriendlyName      string
	NotificationEmail string
	ClubName          string
	RoleName          string
	AccountStateName  string
	// StatusName is like AccountStateName, but an active user whose name is blocked after wrong passwords counts as locked.
	StatusName string
}

// userName returns UserName without trailing white space, which account.NameKey drops too.
func (f UserFilter) userName() string {
	return strings.TrimRightFunc(f.UserName, unicode.IsSpace)
}

// words returns the words that a user's search text must contain, and the names with initials in Search.
func (f UserFilter) words() ([]string, []shortName) {
	words, shortNames := splitSearch(f.Search)
	return append(words, strings.Fields(f.UserName+" "+f.FriendlyName+" "+f.NotificationEmail)...), shortNames
}

// accountColumns has the SQL for the facts that the tables users and user_search store in different forms. The table is aliased u.
type accountColumns struct {
	hasPassword, isBlocked, isDeleted, isErased string
}

var columnsInUsers = accountColumns{
	hasPassword: "(u.password_hash IS NOT NULL)",
	isBlocked:   attempts.BlockedUntil + " IS NOT NULL",
	isDeleted:   "u.deleted_at IS NOT NULL",
	isErased:    "u.erased_at IS NOT NULL",
}

// status returns the SQL equivalent of account.User.Status.
func (columns accountColumns) status() string {
	return `CASE
		WHEN ` + columns.isErased + ` THEN 'ERASED'
		WHEN ` + columns.isDeleted + ` THEN 'DELETED'
		WHEN u.account_state = locked_state() THEN 'LOCKED'
		WHEN u.account_state <> active_state() THEN 'DISABLED'
		WHEN ` + columns.isBlocked + ` THEN 'BLOCKED'
		WHEN NOT ` + columns.hasPassword + ` THEN 'NO_PASSWORD'
		WHEN NOT u.email_confirmed THEN 'UNCONFIRMED'
		ELSE 'ACTIVE' END`
}

// accountPart returns the part of the filter that applyToAccount handles.
func (f UserFilter) accountPart() UserFilter {
	return UserFilter{
		RoleID: f.RoleID, AccountState: f.AccountState, HasPassword: f.HasPassword, Status: f.Status,
		HasSecondFactor: f.HasSecondFactor, NotSignedInSince: f.NotSignedInSince, EmailConfirmed: f.EmailConfirmed, HasSignedIn: f.HasSignedIn,
	}
}

// applyToAccount adds the conditions that work on both users and user_search. The table is aliased u.
func (f UserFilter) applyToAccount(q *bun.SelectQuery, b *bind.Binding, columns accountColumns) {
	if f.RoleID != nil {
		q.Where(b.Add(*f.RoleID) + " = ANY (u.role_ids)")
	}
	if f.AccountState != nil {
		q.Where("u.account_state = " + b.Add(*f.AccountState))
	}
	if f.HasPassword != nil {
		q.Where(columns.hasPassword + " = " + b.Add(*f.HasPassword))
	}
	if f.EmailConfirmed != nil {
		q.Where("u.email_confirmed = " + b.Add(*f.EmailConfirmed))
	}
	if f.Status != "" {
		q.Where(columns.status() + " = " + b.Add(string(f.Status)))
	}
	if f.HasSecondFactor != nil {
		q.Where("u.has_second_factor = " + b.Add(*f.HasSecondFactor))
	}
	if f.HasSignedIn != nil {
		q.Where("(u.last_sign_in_at IS NOT NULL) = " + b.Add(*f.HasSignedIn))
	}
	if f.NotSignedInSince != nil {
		q.Where("(u.last_sign_in_at < " + b.Add(*f.NotSignedInSince) + ") IS NOT FALSE")
	}
}

// apply adds all of the filter's conditions except Search to a query on users, aliased u.
func (f UserFilter) apply(q *bun.SelectQuery, b *bind.Binding) {
	if f.Deleted {
		q.Where("u.deleted_at IS NOT NULL")
	} else {
		q.Where("u.deleted_at IS NULL")
	}
	if f.IDs != nil {
		q.Where("u.id = ANY (" + b.Add(*f.IDs) + "::uuid[])")
	}
	if f.ClubID != nil {
		q.Where("u.club_id = " + b.Add(*f.ClubID))
	}
	if key := account.NumberKey(f.MemberNumber); !account.Storable(key) {
		q.Where("false")
	} else if f.MemberNumber != nil {
		q.Where("u.number_key = " + b.Add(key))
	}
	if f.PersonID != nil {
		q.Where("u.person_id = " + b.Add(*f.PersonID))
	}
	if f.CreatedBefore != nil {
		q.Where("u.created_at < " + b.Add(*f.CreatedBefore))
	}
	if f.HasOpenInvitation != nil {
		q.Where(deliveries.IsOpen(deliveries.LastInvitationState) + " = " + b.Add(*f.HasOpenInvitation))
	}
	f.applyToAccount(q, b, columnsInUsers)
	if f.LastInvitation != "" {
		q.Where("u.id IN (SELECT user_id FROM deliveries)").Where(deliveries.LastInvitationState + " = " + b.Add(string(f.LastInvitation)))
	}

	status := "CASE WHEN u.account_state = active_state() AND " + attempts.BlockedUntil + " IS NOT NULL" +
		" THEN locked_state() ELSE u.account_state END"
	for _, part := range []struct{ text, condition string }{
		{f.userName(), "spellings(u.name_key) LIKE %s"},
		{f.FriendlyName, "spellings(u.friendly_key) LIKE %s"},
		{f.NotificationEmail, "spellings(u.email_key) LIKE %s"},
		{f.ClubName, "u.club_id IN (SELECT id FROM clubs WHERE spellings(name_key) LIKE %s)"},
		{f.RoleName, "u.role_ids && ARRAY(SELECT id FROM roles WHERE spellings(name_key) LIKE %s)"},
		{f.AccountStateName, "state_name_key(u.account_state) LIKE %s"},
		{f.StatusName, "state_name_key(" + status + ") LIKE %s"},
	} {
		if !account.Storable(part.text) {
			q.Where("false")
		} else if part.text != "" {
			q.Where(fmt.Sprintf(part.condition, searchKey(b.Add(containing(part.text)))))
		}
	}
}

// searchKey returns the SQL that normalises a pattern in the same way as the SQL function spellings normalises a key.
func searchKey(pattern string) string {
	return "plain_key(plain_punctuation(" + pattern + "))"
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// containing returns the LIKE pattern that finds the text anywhere in a folded key.
func containing(text string) string {
	return "%" + likeEscaper.Replace(account.Fold(text)) + "%"
}
