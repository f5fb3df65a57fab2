// Package users reads, locks, verifies and writes the rows of the table users.
package users

import (
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/db/internal/pg"
	"flsusers/internal/account"
)

// Row has the columns of a user that may be shown. Row and TableRow are the only description of the table users: every list of
// columns is derived from them. Each field of account.Profile must have the same name here.
type Row struct {
	bun.BaseModel `bun:"table:users,alias:u"`

	ID                           uuid.UUID `bun:",pk,type:uuid"`
	ClubID                       uuid.UUID `bun:"type:uuid"`
	UserName                     string
	FriendlyName                 string
	NotificationEmail            string
	PersonID                     uuid.NullUUID `bun:"type:uuid"`
	Remarks                      *string
	RoleIDs                      pg.IDList `bun:"role_ids,type:uuid[]"`
	AccountState                 int32
	LastPasswordChangeOn         offsetTime `bun:"type:text"`
	ForcePasswordChangeNextLogon bool
	EmailConfirmed               bool
	LanguageID                   int32
	Locale                       *string
	MemberNumber                 *string
	HasSecondFactor              bool
	LastSignInAt                 *time.Time
	Version                      int32
	CreatedAt                    time.Time
	UpdatedAt                    time.Time
	DeletedAt                    *time.Time
	ErasedAt                     *time.Time

	// These are not stored, but computed: see derivedColumns.
	HasPassword        bool
	SignInBlockedUntil *time.Time
}

// TableRow adds the columns that are written, but never shown.
type TableRow struct {
	Row `bun:",extend"`

	NameKey         string
	FriendlyKey     string
	EmailKey        string
	NumberKey       *string
	PasswordHash    string
	PasswordVersion int32
}

// TextSize returns the bytes that the row counts against a pg.Allowance.
func (r *Row) TextSize() int {
	profile := account.Profile{Remarks: r.Remarks, RoleIDs: r.RoleIDs}
	return profile.TextSize()
}

// Exists reports whether the row holds a user, rather than the nulls of an outer join that found none.
func (r *Row) Exists() bool {
	return r.Version != 0
}

// User converts the row to an account.User.
func (r *Row) User() *account.User {
	u := &account.User{
		ID:                 r.ID,
		Version:            r.Version,
		CreatedAt:          r.CreatedAt.UTC(),
		UpdatedAt:          r.UpdatedAt.UTC(),
		DeletedAt:          pg.InUTC(r.DeletedAt),
		ErasedAt:           pg.InUTC(r.ErasedAt),
		HasSecondFactor:    r.HasSecondFactor,
		LastSignInAt:       pg.InUTC(r.LastSignInAt),
		HasPassword:        r.HasPassword,
		SignInBlockedUntil: pg.InUTC(r.SignInBlockedUntil),
		Profile: account.Profile{
			ClubID:                       r.ClubID,
			UserName:                     r.UserName,
			FriendlyName:                 r.FriendlyName,
			NotificationEmail:            r.NotificationEmail,
			Remarks:                      r.Remarks,
			RoleIDs:                      r.RoleIDs,
			AccountState:                 r.AccountState,
			LastPasswordChangeOn:         r.LastPasswordChangeOn.time,
			ForcePasswordChangeNextLogon: r.ForcePasswordChangeNextLogon,
			EmailConfirmed:               r.EmailConfirmed,
			LanguageID:                   r.LanguageID,
			Locale:                       r.Locale,
			MemberNumber:                 r.MemberNumber,
		},
	}
	if r.PersonID.Valid {
		u.PersonID = new(r.PersonID.UUID)
	}
	if u.RoleIDs == nil {
		u.RoleIDs = []uuid.UUID{}
	}
	return u
}

// offsetTime is a nullable column of the offset_time domain.
type offsetTime struct{ time *time.Time }

func (t *offsetTime) Scan(src any) error {
	t.time = nil
	if src == nil {
		return nil
	}
	text, _ := src.(string)
	parsed, err := time.ParseInLocation(time.RFC3339, text, time.UTC)
	if err != nil {
		return fmt.Errorf("read an offset_time: %w", err)
	}
	t.time = &parsed
	return nil
}
