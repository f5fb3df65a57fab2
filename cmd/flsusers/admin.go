package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"flsusers/db"
	"flsusers/internal/account"
	"flsusers/internal/password"
	"flsusers/internal/security"
)

type createAdminCommand struct {
	Club         string `required:"" help:"The club's name."`
	UserName     string `required:"" help:"The name to sign in with."`
	Email        string `required:"" help:"The email address."`
	FriendlyName string `help:"The name shown to people. The default is the user name."`
	Harden       bool   `help:"Refuse a weak password."`
}

func (c *createAdminCommand) Run(ctx context.Context, flags *databaseFlags, mail *mailFlags) error {
	console, err := consoleAddress(mail)
	if err != nil {
		return err
	}
	secret, err := readNewPassword(ctx)
	if err != nil {
		return err
	}
	if problems := account.CheckStrength("password", secret, c.UserName, c.FriendlyName, c.Club); c.Harden && problems != nil {
		return problems
	}
	return flags.with(ctx, briefUse, func(d database) error {
		d.warnIfDemo(ctx)
		err := d.Exclusively(ctx, func(tx *db.Store) error { return c.create(ctx, tx, password.Hash(secret)) })
		if err == nil {
			fmt.Printf("Created the system administrator %s in the club %s.\n", c.UserName, c.Club)
			fmt.Printf("While `flsusers serve` runs, sign in at %s\n", console)
		}
		return err
	})
}

// consoleAddress says where to sign in. It does not guess, since `serve` may be given any --listen.
func consoleAddress(mail *mailFlags) (string, error) {
	base, err := mail.publicURL(addressInEnvironment())
	if err != nil || base == nil {
		return "the address that it prints after \"Console\".", err
	}
	return base.String() + "/console/", nil
}

func (c *createAdminCommand) create(ctx context.Context, tx *db.Store, passwordHash string) error {
	clubs, err := tx.Clubs(ctx, account.Operator)
	if err != nil {
		return err
	}
	var load db.Load
	club := account.Club{ID: uuid.New(), Name: c.Club}
	hasTheName := func(known *account.Club) bool { return account.Fold(known.Name) == account.Fold(c.Club) }
	if i := slices.IndexFunc(clubs, hasTheName); i >= 0 {
		club = *clubs[i]
	} else {
		load.Clubs = []account.Club{club}
	}
	change := account.Rules{}.Create(account.Operator, uuid.New(), account.Patch{
		account.ClubID:            club.ID,
		account.UserName:          c.UserName,
		account.FriendlyName:      cmp.Or(c.FriendlyName, c.UserName),
		account.NotificationEmail: c.Email,
		account.RoleIDs:           []uuid.UUID{account.SystemAdministrator},
		account.EmailConfirmed:    true,
	})
	if problems := append(account.CheckName("club", c.Club), change.Problems...); len(problems) > 0 {
		return problems
	}
	load.Users = []db.NewUser{{Change: change, PasswordHash: passwordHash}}
	if err := tx.Load(ctx, account.CommandLine, load, nil); err != nil {
		return err
	}
	return tx.SecurityLog().Record(ctx, security.AdminCreateRun.About(change.After.ID))
}

type setPasswordCommand struct {
	UserName           string `required:"" help:"Whose password to set."`
	Activate           bool   `help:"Also make the account active and confirm its email."`
	RemoveSecondFactor bool   `help:"Also remove the second factor."`
	Harden             bool   `help:"Refuse a weak password."`
}

func (c *setPasswordCommand) Run(ctx context.Context, flags *databaseFlags, mail *mailFlags) error {
	secret, err := readNewPassword(ctx)
	if err != nil {
		return err
	}
	return flags.with(ctx, briefUse, func(d database) error {
		operator := db.Operator(account.CommandLine)
		_, user, err := d.UserByName(ctx, operator, c.UserName)
		if err != nil {
			return err
		}
		if user == nil {
			return fmt.Errorf("there is no user named %q in this database (%s)", c.UserName, d.location)
		}
		catalog, err := d.CatalogOf(ctx, []*account.User{user})
		if err != nil {
			return err
		}
		problems := account.CheckStrength("password", secret, user.UserName, user.FriendlyName, catalog.Clubs[user.ClubID].Name)
		if c.Harden && problems != nil {
			return problems
		}
		_, user, err = d.ChangeUser(ctx, operator, db.Edit{
			UserID: user.ID, Decide: account.ChangePassword, PasswordHash: password.Hash(secret), SendsMail: mail.SMTPURL != "",
			Events: []security.Event{security.SetPasswordRun.About(user.ID)},
		})
		if err == nil && c.RemoveSecondFactor {
			_, user, err = d.ChangeUser(ctx, operator, db.Edit{UserID: user.ID, Decide: account.RemoveSecondFactor, SendsMail: mail.SMTPURL != ""})
		}
		if err == nil && c.Activate {
			_, user, err = d.ChangeUser(ctx, operator, db.Edit{UserID: user.ID, Decide: activate})
		}
		if err != nil {
			return err
		}
		fmt.Printf("Set the password of %s, and ended the user's tokens.\n", c.UserName)
		if user.HasSecondFactor {
			fmt.Println("Signing in also needs the second factor. If that is lost too, run this again with --remove-second-factor.")
		}
		if user.CheckSignIn() != nil {
			fmt.Println("The account is not active or its email is not confirmed, so it cannot sign in yet: run this again with --activate.")
		}
		return nil
	})
}

func activate(caller account.Caller, user *account.User) account.Change {
	return account.Rules{}.Update(caller, user, account.Patch{account.AccountState: account.Active, account.EmailConfirmed: true})
}
