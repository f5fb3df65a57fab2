// Package demo holds the well-known data of `serve --demo`, and keeps it apart from real data.
package demo

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/password"
)

// The credentials.
const (
	Token    = "demo"
	Password = "demo-password"
)

// The ids. Those of the sample user, its club and its roles come from the old server's help page.
var (
	SampleUser = uuid.MustParse("aedd15db-c7a6-4337-9053-ee4145bb55aa")
	Club       = uuid.MustParse("8e290e99-b267-430c-a98d-9f61a5a99cad")
	FirstRole  = uuid.MustParse("02ae20ad-c15d-4e1c-b9f6-96c36d633cda")
	SecondRole = uuid.MustParse("ac7d434e-18ee-4e64-8f0c-f577e3d822f8")

	OtherClub  = uuid.MustParse("c1000000-0000-4000-8000-000000000002")
	Admin      = uuid.MustParse("de000000-0000-4000-8000-000000000001")
	ClubAdmin  = uuid.MustParse("de000000-0000-4000-8000-000000000002")
	Pilot      = uuid.MustParse("de000000-0000-4000-8000-000000000003")
	OtherAdmin = uuid.MustParse("de000000-0000-4000-8000-000000000004")
)

// Add stores the demo data, unless it is there already. It refuses a database that holds anything else.
func Add(ctx context.Context, store *db.Store) error {
	return store.Exclusively(ctx, func(tx *db.Store) error {
		installation, err := tx.Installation(ctx)
		if err != nil || installation.Demo {
			return err
		}
		if !installation.Empty {
			return errors.New("this database holds real data, and --demo would add an administrator whose password is well known")
		}
		if err := tx.Load(ctx, account.CommandLine, data(), nil); err != nil {
			return err
		}
		return tx.MarkDemo(ctx, Token, Admin)
	})
}

func data() db.Load {
	hash := password.Hash(Password)
	person := func(id, club uuid.UUID, userName, friendlyName string, roles ...uuid.UUID) db.NewUser {
		return db.NewUser{PasswordHash: hash, Change: account.Rules{}.Create(account.Operator, id, account.Patch{
			account.ClubID:            club,
			account.UserName:          userName,
			account.FriendlyName:      friendlyName,
			account.NotificationEmail: userName + "@example.org",
			account.RoleIDs:           roles,
			account.EmailConfirmed:    true,
		})}
	}
	sample := account.Rules{}.Create(account.Operator, SampleUser, account.Patch{
		account.ClubID:                       Club,
		account.FriendlyName:                 "sample string 3",
		account.NotificationEmail:            "sample string 4",
		account.PersonID:                     uuid.MustParse("5ea5138f-67a3-4204-a562-40a0f483fc02"),
		account.Remarks:                      "sample string 5",
		account.UserName:                     "sample string 6",
		account.RoleIDs:                      []uuid.UUID{FirstRole, SecondRole},
		account.AccountState:                 int32(7),
		account.LastPasswordChangeOn:         time.Date(2026, 5, 3, 0, 21, 28, 443023000, time.FixedZone("", 2*60*60)),
		account.ForcePasswordChangeNextLogon: true,
		account.EmailConfirmed:               true,
		account.LanguageID:                   int32(10),
	})
	return db.Load{
		Clubs: []account.Club{{ID: Club, Name: "Demo Gliding Club"}, {ID: OtherClub, Name: "Other Gliding Club"}},
		Roles: []account.Role{{ID: FirstRole, Key: "SampleRole1", Name: "Sample Role 1"}, {ID: SecondRole, Key: "SampleRole2", Name: "Sample Role 2"}},
		Users: []db.NewUser{
			{Change: sample},
			person(Admin, Club, "admin", "System Administrator", account.SystemAdministrator),
			person(ClubAdmin, Club, "clubadmin", "Club Administrator", account.ClubAdministrator),
			person(Pilot, Club, "pilot", "Pilot"),
			person(OtherAdmin, OtherClub, "otheradmin", "Other Club Administrator", account.ClubAdministrator),
		},
	}
}
