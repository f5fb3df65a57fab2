package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"runtime/debug"
	"time"

	"flsusers/graph"
	"flsusers/internal/account"
	"flsusers/internal/telemetry"
	"flsusers/server"
)

// gcPercent trades a few megabytes for fewer collections of a heap that is small and short-lived.
const gcPercent = 150

// ballast counts as live for the collector, so that a small heap is collected half as often.
// It is never touched, but lets the heap grow by 9 MB more. A higher gcPercent would multiply a large heap too.
var ballast []byte //nolint:unused // The collector sees it.

// memoryLimit has the collector work harder near it. The budget for requests keeps what is live below it, but not the garbage of a flood.
const memoryLimit = 300 << 20

type serveCommand struct {
	Network networkFlags `embed:""`

	Demo            bool          `help:"Add the demo data once. Without a URL or --data-dir, the database is thrown away at exit."`
	Strict          bool          `help:"Refuse a changed email that is no address, and a state or language that is not listed. Without it, state 11 disables a member."`
	Harden          bool          `help:"Refuse weak passwords, and turn on the other rules that an older client might trip over."`
	CORSOrigin      []string      `name:"cors-origin" placeholder:"ORIGIN" help:"Let pages of this origin call the API. Repeatable."`
	OldServer       string        `placeholder:"URL" help:"Forward the legacy requests that are not about users to the old server at this URL."`
	NoIntrospection bool          `help:"Turn off introspection and the playground."`
	PoolSize        int           `default:"16" help:"Database connections."`
	MaxOperations   int           `default:"512" help:"Operations that may run or wait at once. More get 503."`
	RequestTimeout  time.Duration `default:"4s" help:"How long an operation may take before it gets 503."`
	Drain           time.Duration `default:"1s" help:"How long to go on serving after a stop signal, with /readyz failing."`

	RequireSecondFactor string        `enum:"nobody,administrators,everyone" default:"nobody" help:"Who must set up a second factor: nobody, administrators or everyone."`
	IdleTimeout         time.Duration `placeholder:"DURATION" help:"End a sign-in that was not used for this long, such as 12h. At least 2h."`
}

func (c *serveCommand) Validate() error {
	if c.PoolSize < 1 || c.MaxOperations < 1 || c.RequestTimeout <= 0 {
		return errors.New("--pool-size, --max-operations and --request-timeout must be positive")
	}
	if c.IdleTimeout != 0 && c.IdleTimeout < 2*time.Hour {
		return errors.New("--idle-timeout must be at least 2h, since a sign-in's use is recorded only once an hour")
	}
	for _, origin := range c.CORSOrigin {
		if _, err := server.ParseOrigin(origin); err != nil {
			return fmt.Errorf("--cors-origin: %w", err)
		}
	}
	return nil
}

func (c *serveCommand) Run(ctx context.Context, flags *databaseFlags, mail *mailFlags) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
		ballast = make([]byte, 6<<20)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memoryLimit)
	}
	// First, so that a taken port or a bad setting costs no database.
	listeners, err := c.Network.listen(ctx, c.Demo)
	if err != nil {
		return err
	}
	config, err := c.configure(mail, urlOf(listeners))
	if err != nil {
		return err
	}
	host := server.Listen(listeners, c.RequestTimeout, slog.Default())
	config.Traces = telemetry.NewTracerProvider(ctx, buildVersion())
	if config.Traces != nil {
		defer func() {
			flush, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*time.Second)
			defer cancel()
			_ = config.Traces.Shutdown(flush) // The exporter logs its own failures.
		}()
	}

	return flags.with(ctx, use{poolSize: c.PoolSize, alone: true, throwaway: c.Demo}, func(d database) error {
		if err := c.prepare(ctx, d); err != nil {
			return err
		}
		service, err := server.New(d.Store, config)
		if err != nil {
			return err
		}
		host.Open(service) // Whoever reads the banner must find /readyz passing.
		fmt.Print(banner(config, listeners, d.location))
		return host.Run(ctx, service, c.Drain)
	})
}

func (c *serveCommand) configure(mail *mailFlags, listening *url.URL) (config server.Config, err error) {
	config = server.Config{
		Config: graph.Config{
			Rules: account.Rules{Strict: c.Strict, Hardened: c.Harden}, Introspection: !c.NoIntrospection,
			Timeout: c.RequestTimeout, MaxOperations: c.MaxOperations, IdleTimeout: c.IdleTimeout, Log: slog.Default(),
		},
		CORSOrigins: c.CORSOrigin, Demo: c.Demo, Version: buildVersion(),
	}
	if c.RequireSecondFactor != "nobody" {
		config.Rules.SecondFactor = account.FactorPolicy(c.RequireSecondFactor)
	}
	if c.OldServer != "" {
		config.OldServer, err = server.ParseOldServer(c.OldServer)
		if err != nil {
			return config, fmt.Errorf("--old-server: %w", err)
		}
	}
	config.PublicURL, err = mail.publicURL(listening)
	if err != nil {
		return config, err
	}
	config.Mail, err = mail.sender(config.PublicURL, c.Demo)
	return config, err
}

// prepare keeps demo data and real data apart.
func (c *serveCommand) prepare(ctx context.Context, d database) error {
	if c.Demo {
		return addDemo(ctx, d)
	}
	installation, err := d.Installation(ctx)
	switch {
	case err != nil:
		return err
	case installation.Demo:
		return errors.New("this is a demo database, whose administrator's password is well known: serve it with --demo, or use another one")
	case installation.Empty:
		slog.Warn("the database is empty, so nobody can sign in: run `flsusers admin create` or `flsusers import`; " +
			"if it should have users, check --data-dir or the URL, or run `flsusers restore`")
	case !installation.HasSystemAdministrator:
		slog.Warn("the database has no active system administrator: run `flsusers admin create`")
	}
	return nil
}
