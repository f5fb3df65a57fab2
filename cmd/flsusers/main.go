// Command flsusers is the user-account service of FLS, the Flight Logging System.
package main

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/alecthomas/kong"
)

// version is set by the release build.
var version string

type commandLine struct {
	Serve   serveCommand   `cmd:"" help:"Migrate the database and serve the API."`
	Migrate migrateCommand `cmd:"" help:"Bring the database's schema up to date."`
	Import  importCommand  `cmd:"" help:"Import CSV exports of the old server's tables."`
	Backup  backupCommand  `cmd:"" help:"Write the whole database to one file. The service may be running."`
	Restore restoreCommand `cmd:"" help:"Read a backup into a database that has no users."`
	DumpURL dumpURLCommand `cmd:"" name:"dump-url" help:"Print the database's URL for pg_dump, pg_restore and psql."`
	Admin   struct {
		Create      createAdminCommand `cmd:"" help:"Create a system administrator, and the club if it is new."`
		SetPassword setPasswordCommand `cmd:"" help:"Set a user's password and lift a sign-in block."`
		TestMail    testMailCommand    `cmd:"" help:"Send one mail at once, to try the mail settings."`
		ReplaceKey  replaceKeyCommand  `cmd:"" help:"Replace the key that signs apps' ID tokens."`
	} `cmd:"" help:"Create and recover administrators, test mail, and replace the signing key."`

	Database  databaseFlags    `embed:""`
	Mail      mailFlags        `embed:""`
	LogLevel  slog.Level       `default:"info" help:"debug, info, warn or error."`
	LogFormat string           `default:"text" enum:"text,json" help:"text or json."`
	Version   kong.VersionFlag `env:"-" help:"Print the version."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.

	var cli commandLine
	parser := kong.Must(&cli,
		kong.Name("flsusers"),
		kong.Description("The user-account service of FLS: a GraphQL API, and the legacy REST routes on top of it."),
		kong.DefaultEnvars("FLSUSERS"),
		kong.Vars{"version": "flsusers " + buildVersion()},
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(&cli.Database, &cli.Mail),
	)
	command, err := parser.Parse(asFlags(os.Args[1:]))
	parser.FatalIfErrorf(err)

	log := &logWriter{out: os.Stderr}
	options := &slog.HandlerOptions{Level: cli.LogLevel}
	if cli.LogFormat == "json" {
		slog.SetDefault(slog.New(slog.NewJSONHandler(log, options)))
	} else {
		slog.SetDefault(slog.New(slog.NewTextHandler(log, options)))
	}
	err = command.Run()
	log.flush()
	if err != nil {
		fmt.Fprintln(os.Stderr, "flsusers:", err)
		os.Exit(1)
	}
}

// asFlags understands "help", "help serve" and "version".
func asFlags(args []string) []string {
	switch {
	case len(args) == 0:
		return []string{"--help"}
	case args[0] == "help":
		return append(args[1:], "--help")
	case args[0] == "version":
		return []string{"--version"}
	}
	return args
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "(devel)" && info.Main.Version != "" {
		return info.Main.Version
	}
	return "dev"
}
