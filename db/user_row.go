package db

import (
	"database/sql/driver"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/uptrace/bun"

	"flsusers/internal/account"
)

// userRow is what may be read of a user; the password hash is not.
type userRow struct {
	bun.BaseModel `bun:"table:users,alias:u"`

	ID                           uuid.UUID `bun:",pk"`
	ClubID                       uuid.UUID
	UserName                     string
	FriendlyName                 string
	NotificationEmail            string
	PersonID                     uuid.NullUUID
	Remarks                      *string
	RoleIDs                      []uuid.UUID `bun:"role_ids,array"`
	AccountState                 int32
	LastPasswordChangeOn         offsetTime
	ForcePasswordChangeNextLogon bool
	EmailConfirmed               bool
	LanguageID                   int32
	Version                      int32
	CreatedAt                    time.Time `bun:",nullzero"`
	UpdatedAt                    time.Time `bun:",nullzero"`
	DeletedAt                    *time.Time
}

func newUserRow(u *account.User) userRow {
	row := userRow{
		ID: u.ID, ClubID: u.ClubID, UserName: u.UserName, FriendlyName: u.FriendlyName, NotificationEmail: u.NotificationEmail,
		Remarks: u.Remarks, RoleIDs: u.RoleIDs, AccountState: u.AccountState, LastPasswordChangeOn: offsetTime{u.LastPasswordChangeOn},
		ForcePasswordChangeNextLogon: u.ForcePasswordChangeNextLogon, EmailConfirmed: u.EmailConfirmed, LanguageID: u.LanguageID,
		Version: u.Version, CreatedAt: u.CreatedAt, UpdatedAt: u.UpdatedAt, DeletedAt: u.DeletedAt,
	}
	if u.PersonID != nil {
		row.PersonID = uuid.NullUUID{UUID: *u.PersonID, Valid: true}
	}
	return row
}

func (r *userRow) user() *account.User {
	u := &account.User{
		ID: r.ID, Version: r.Version, CreatedAt: r.CreatedAt.UTC(), UpdatedAt: r.UpdatedAt.UTC(),
		Profile: account.Profile{
			ClubID: r.ClubID, UserName: r.UserName, FriendlyName: r.FriendlyName, NotificationEmail: r.NotificationEmail,
			Remarks: r.Remarks, RoleIDs: r.RoleIDs, AccountState: r.AccountState, LastPasswordChangeOn: r.LastPasswordChangeOn.time,
			ForcePasswordChangeNextLogon: r.ForcePasswordChangeNextLogon, EmailConfirmed: r.EmailConfirmed, LanguageID: r.LanguageID,
		},
	}
	if r.PersonID.Valid {
		u.PersonID = new(r.PersonID.UUID)
	}
	if r.DeletedAt != nil {
		u.DeletedAt = new(r.DeletedAt.UTC())
	}
	if u.RoleIDs == nil {
		u.RoleIDs = []uuid.UUID{}
	}
	return u
}

// offsetTime is a nullable column of the offset_time domain.
type offsetTime struct{ time *time.Time }

func (t offsetTime) Value() (driver.Value, error) {
	if t.time == nil {
		return nil, nil
	}
	return t.time.Format(time.RFC3339Nano), nil
}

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
