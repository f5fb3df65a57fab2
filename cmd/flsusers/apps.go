package main

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"flsusers/db/demo"
	"flsusers/internal/app"
)

// addDemo also registers examples/web.
func addDemo(ctx context.Context, d database) error {
	if err := demo.Add(ctx, d.Store); err != nil {
		return err
	}
	pages := []string{"http://localhost:5173/"}
	return d.Apps().Add(ctx, &app.App{
		ID: uuid.MustParse("a9900000-0000-4000-8000-000000000001"), Name: "Example app", RedirectURIs: pages, SignedOutURIs: pages,
		Rights: app.Rights{IsPublic: true, MayUseAPI: true, MayAdminister: true},
	}, demo.Admin)
}

type replaceKeyCommand struct{}

func (replaceKeyCommand) Run(ctx context.Context, flags *databaseFlags) error {
	return flags.with(ctx, briefUse, func(d database) error {
		if err := d.Apps().ReplaceKey(ctx); err != nil {
			return err
		}
		fmt.Println("The next key now signs apps' ID tokens, and nobody was signed out. The former one stays published for an hour.")
		return nil
	})
}
