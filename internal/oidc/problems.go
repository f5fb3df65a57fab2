package oidc

import (
	"context"
	"fmt"

	"flsusers/internal/app"
	"flsusers/internal/telemetry"
)

// Problem is what is wrong with a request that a browser has brought. It is for a person, since it cannot be sent back to the app.
type Problem struct {
	Message string
	// Address is the start of one that is not registered, or empty.
	Address string
}

func (p *Problem) Error() string { return p.Message }

var (
	errUnknownApp = &Problem{Message: "The app that has sent you here is not registered. Please tell whoever runs it."}
	errDamaged    = &Problem{Message: "The address that has brought you here is damaged. Go back to the app, and try again."}
	errBadHint    = &Problem{Message: "The app has sent an ID token that is not its own from this service. Please tell whoever runs it."}
)

// unknownAddress also logs the address with its app, so that the operator can compare it with the registered ones.
func (p *Provider) unknownAddress(ctx context.Context, asker *app.App, address string) *Problem {
	const mostShown = "%.300s"
	address = fmt.Sprintf(mostShown, address)
	p.Log.Warn("an app has named an address to return to that is not registered",
		"request_id", telemetry.RequestFrom(ctx).ID, "app", asker.ID, "app_name", asker.Name, "address", address)
	return &Problem{"The app has named an address to return to that is not registered for it. Please tell whoever runs it.", address}
}
