package oversight_test

import (
	"net/http"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/server"
	. "flsusers/server/apitest"
)

const backupBanner = "There has been no backup for more than three days."

func TestTheStatusPageSaysWhatNeedsAttention(t *testing.T) {
	t.Parallel()
	api := Start(t)
	browser := Open(api, Admin)
	page := Words(browser.Get("/status"))
	Contains(t, page, "No backup is on record.", "No mail server is set up", "None of them is failing.",
		"Club Administrator: 2", "System Administrator: 1",
		"<code>--harden</code> is off", "<code>--strict</code> is off")
	Lacks(t, page+browser.Get("/users").Body, "All is well.", backupBanner)
	Equal(t, Open(api, ClubAdmin).Get("/status").Status, http.StatusForbidden)

	api.SQL("UPDATE installation SET last_backup_at = now() - interval '71 hours' RETURNING 1")
	Lacks(t, browser.Get("/users").Body, backupBanner)
	api.SQL("UPDATE installation SET last_backup_at = now() - interval '73 hours' RETURNING 1")
	Contains(t, browser.Get("/users").Body, backupBanner)
	Lacks(t, Open(api, ClubAdmin).Get("/users").Body, backupBanner)
	api.SQL("INSERT INTO security_events (kind) VALUES ('BACKUP_FAILED') RETURNING 1")
	Contains(t, browser.Get("/status").Body, "The last backup is 3 days old.", "The last backup failed.")
}

func TestTheStatusPageSaysThatAllIsWell(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use, func(config *server.Config) { config.Rules.Hardened, config.Rules.Strict = true, true })
	api.SQL("UPDATE installation SET last_backup_at = now() - interval '330 minutes' RETURNING 1")
	api.SQL("UPDATE users SET has_second_factor = true WHERE role_ids && leading_roles() RETURNING 1")
	browser := Open(api, Admin)
	Contains(t, browser.Get("/status").Body, "All is well.", "The last backup is 5 hours old.", "No mail is waiting.")

	api.SQL("INSERT INTO alert_mailboxes VALUES (?, 'admin@example.org', now(), 1, '550 no such mailbox') RETURNING 1", Admin)
	Contains(t, browser.Get("/users").Body, "Security alerts do not reach every system administrator.")
	page := browser.Get("/status").Body
	Contains(t, page, "550 no such mailbox")
	Equal(t, strings.Count(page, "Needs attention"), 1)
}
