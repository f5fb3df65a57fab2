package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"flsusers/cmd/flsusers/internal/importer"
	"flsusers/internal/account"
	"flsusers/internal/dotnet"
)

type importCommand struct {
	Clubs     string `required:"" placeholder:"FILE" help:"The Clubs table."`
	Users     string `placeholder:"FILE" help:"The Users table. Without it, only clubs and roles are added."`
	Roles     string `placeholder:"FILE" help:"The Roles table, needed unless all granted roles have the ids that they have here."`
	UserRoles string `placeholder:"FILE" help:"The UserRoles table. Without it, users get no roles."`
	DryRun    bool   `help:"Check everything and store nothing."`
	Update    bool   `help:"Make users who are here already follow the files. A password that was set here stays."`
	Strict    bool   `help:"Also refuse an email that is no address, and a state or language that is not listed."`
	Harden    bool   `help:"End the tokens of a user whom --update disables or activates, as serve --harden does."`
	Encoding  string `placeholder:"NAME" help:"The code page of files that are neither Unicode nor windows-1252, such as ibm850."`
	DateOrder string `default:"auto" enum:"auto,dmy,mdy" help:"How to read a date such as 03.05.2017: dmy or mdy. auto goes by the file's other dates."`
}

func (c *importCommand) Validate() error {
	if c.Users == "" && (c.UserRoles != "" || c.Update) {
		return errors.New("--user-roles and --update need --users")
	}
	return nil
}

func (c *importCommand) Run(ctx context.Context, flags *databaseFlags) error {
	return flags.with(ctx, briefUse, func(d database) error {
		d.warnIfDemo(ctx)
		fmt.Fprintln(os.Stderr, "Checking the files…")
		var shown time.Time
		report, err := importer.Run(ctx, d.Store, importer.Options{
			Clubs: c.Clubs, Users: c.Users, Roles: c.Roles, UserRoles: c.UserRoles, Encoding: c.Encoding,
			DateOrder: map[string]dotnet.DateOrder{"dmy": dotnet.DayFirst, "mdy": dotnet.MonthFirst}[c.DateOrder],
			Rules:     account.Rules{Strict: c.Strict, Hardened: c.Harden}, DryRun: c.DryRun, Update: c.Update,
			Progress: func(stored, total int) {
				if time.Since(shown) > time.Second || stored == total {
					shown = time.Now()
					fmt.Fprintf(os.Stderr, "Storing users: %d of %d\n", stored, total)
				}
			},
		})
		if err != nil {
			return fmt.Errorf("nothing was imported: %w", err)
		}
		return c.print(report)
	})
}

func (c *importCommand) print(report *importer.Report) error {
	for _, note := range report.Notes {
		fmt.Fprintln(os.Stderr, "Warning:", note)
	}
	for _, problem := range report.Problems {
		fmt.Fprintln(os.Stderr, problem)
	}
	if len(report.Problems) > 0 {
		return fmt.Errorf("nothing was imported; problems: %d", len(report.Problems))
	}
	if c.DryRun {
		fmt.Println("Dry run: the files have no problems, and nothing was stored. An import would give:")
	}
	fmt.Printf("Clubs: %d new, %d already here, %d deleted and skipped\n", report.Clubs.New, report.Clubs.Present, report.DeletedClubs)
	fmt.Printf("Roles: %d new, %d already here\n", report.Roles.New, report.Roles.Present)
	fmt.Printf("Users: %d new, %d already here, %d deleted and skipped\n", report.Users.New, report.Users.Present, report.Deleted)
	fmt.Printf("Grants: %d in the files\n", report.Grants)
	if c.Update {
		fmt.Printf("Of those already here, %d were changed to follow the files.\n", report.Updated)
	}
	switch {
	case report.Differing > 0 && c.Update:
		fmt.Printf("%d were deleted here, and stay so.\n", report.Differing)
	case report.Differing > 0:
		fmt.Printf("Of those already here, %d differ from the files and stay as they are; --update would change them.\n", report.Differing)
	}
	return nil
}
