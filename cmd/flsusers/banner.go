package main

import (
	"cmp"
	"fmt"
	"strings"

	"flsusers/db/demo"
	"flsusers/internal/mail"
	"flsusers/server"
)

const demoAdvice = `
Sign in as admin, clubadmin, pilot or otheradmin with the password %s, or try:
  curl %s/graphql -H 'Authorization: Bearer %s' -H 'Content-Type: application/json' ` +
	`-d '{"query":"mutation { updateUser(id: \"%s\", input: {remarks: \"Hello\"}) { user { remarks version } userErrors { message } } }"}'

`

// banner tells a person where everything is.
func banner(config server.Config, listeners server.Listeners, database string) string {
	local := urlOf(listeners)
	public := cmp.Or(config.PublicURL, local)
	var text strings.Builder
	line := func(what, format string, args ...any) {
		fmt.Fprintf(&text, "  %-11s %s\n", what, fmt.Sprintf(format, args...))
	}
	fmt.Fprintf(&text, "flsusers %s is ready.\n", config.Version)
	line("Console", "%s/console/", public)
	line("GraphQL", "%s/graphql", local)
	if config.Introspection {
		line("Playground", "%s/", local)
	}
	line("Legacy API", "%[1]s/api/v1, described at %[1]s/help", local)
	if config.OldServer != nil {
		line("Old server", "%s", config.OldServer)
	}
	if listeners.Metrics != nil {
		line("Metrics", "http://%s/metrics", listeners.Metrics.Addr())
	}
	line("Database", "%s", database)
	switch config.Mail.(type) {
	case nil:
		line("Mail", "off: see --smtp-url")
	case *mail.Box:
		line("Mail", "kept at %s/console/mailbox", public)
	default:
		line("Mail", "sent over SMTP")
	}
	if config.Demo {
		fmt.Fprintf(&text, demoAdvice, demo.Password, local, demo.Token, demo.SampleUser)
	}
	return text.String()
}
