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
	// IDs is a pointer, which keeps the struct comparable.
	IDs          *[]uuid.UUID
	ClubID       *uuid.UUID
	RoleID       *uuid.UUID
	AccountState *int32
	HasPassword  *bool
	// MemberNumber is matched whole.
	MemberNumber      *string
	PersonID          *uuid.UUID
	CreatedBefore     *time.Time
	EmailConfirmed    *bool
	HasOpenInvitation *bool
	// Status, unless it is empty, needs Deleted for the two statuses of deleted users.
	Status          account.Status
	HasSecondFactor *bool
	HasSignedIn     *bool
	// NotSignedInSince includes those who never did.
	NotSignedInSince *time.Time
	// LastInvitation is the state of the last invitation or handed-over link.
	LastInvitation account.DeliveryState
	// Deleted keeps the deleted users instead of the others.
	Deleted bool

	// Search is words, each of which must be in the user name, the friendly name, the email or the number. It may have initials.
	Search            string
	UserName          string
	FriendlyName      string
	NotificationEmail string
	ClubName          string
	RoleName          string
	AccountStateName  string
	// StatusName is AccountStateName, but an active user whose name is blocked counts as locked.
	StatusName string
}

// userName drops what account.NameKey drops.
func (f UserFilter) userName() string {
	return strings.TrimRightFunc(f.UserName, unicode.IsSpace)
}

// words lists what a user's search text must hold, and the short names in Search.
func (f UserFilter) words() ([]string, []shortName) {
	words, shortNames := splitSearch(f.Search)
	return append(words, strings.Fields(f.UserName+" "+f.FriendlyName+" "+f.NotificationEmail)...), shortNames
}

// accountFacts is how a table, as u, says what users and user_search hold in different forms.
type accountFacts struct {
	hasPassword, isBlocked, isDeleted, isErased string
}

var factsInUsers = accountFacts{
	hasPassword: "(u.password_hash IS NOT NULL)",
	isBlocked:   attempts.BlockedUntil + " IS NOT NULL",
	isDeleted:   "u.deleted_at IS NOT NULL",
	isErased:    "u.erased_at IS NOT NULL",
}

// status is account.User.Status.
func (facts accountFacts) status() string {
	return `CASE
		WHEN ` + facts.isErased + ` THEN 'ERASED'
		WHEN ` + facts.isDeleted + ` THEN 'DELETED'
		WHEN u.account_state = locked_state() THEN 'LOCKED'
		WHEN u.account_state <> active_state() THEN 'DISABLED'
		WHEN ` + facts.isBlocked + ` THEN 'BLOCKED'
		WHEN NOT ` + facts.hasPassword + ` THEN 'NO_PASSWORD'
		WHEN NOT u.email_confirmed THEN 'UNCONFIRMED'
		ELSE 'ACTIVE' END`
}

// onAccount is the part of the filter that applyToAccount knows.
func (f UserFilter) onAccount() UserFilter {
	return UserFilter{
		RoleID: f.RoleID, AccountState: f.AccountState, HasPassword: f.HasPassword, Status: f.Status,
		HasSecondFactor: f.HasSecondFactor, NotSignedInSince: f.NotSignedInSince, EmailConfirmed: f.EmailConfirmed, HasSignedIn: f.HasSignedIn,
	}
}

// applyToAccount adds the conditions that both users and user_search can test, as u.
func (f UserFilter) applyToAccount(q *bun.SelectQuery, b *bind.Binding, facts accountFacts) {
	if f.RoleID != nil {
		q.Where(b.Add(*f.RoleID) + " = ANY (u.role_ids)")
	}
	if f.AccountState != nil {
		q.Where("u.account_state = " + b.Add(*f.AccountState))
	}
	if f.HasPassword != nil {
		q.Where(facts.hasPassword + " = " + b.Add(*f.HasPassword))
	}
	if f.EmailConfirmed != nil {
		q.Where("u.email_confirmed = " + b.Add(*f.EmailConfirmed))
	}
	if f.Status != "" {
		q.Where(facts.status() + " = " + b.Add(string(f.Status)))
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

// apply adds all conditions on a user, as u, but for Search.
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
	f.applyToAccount(q, b, factsInUsers)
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

// searchKey spells a pattern as the function spellings does a key.
func searchKey(pattern string) string {
	return "plain_key(plain_punctuation(" + pattern + "))"
}

var likeEscaper = strings.NewReplacer(`\`, `\\`, `%`, `\%`, `_`, `\_`)

// containing is the pattern for LIKE that finds the text in a key.
func containing(text string) string {
	return "%" + likeEscaper.Replace(account.Fold(text)) + "%"
}
