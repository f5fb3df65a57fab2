package admin_test

import (
	"net/url"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestASecretThatWasReplacedIsNoLongerShown(t *testing.T) {
	t.Parallel()
	api := Start(t)
	b := Open(api, Admin)
	addApp := func() Answer {
		return b.Post("/apps/new", Edit(b.Get("/apps/new"), "name", "Wiki", "redirectUris", AppPage))
	}
	addWebhook := func() Answer { return b.Post("/webhooks", url.Values{"url": {api.URL + "/hook"}}) }
	for _, c := range []struct {
		add           func() Answer
		table, ending string
	}{{addApp, "apps", "renewAppSecret"}, {addWebhook, "webhooks", "takeOverWebhook"}, {addWebhook, "webhooks", "deleteWebhook"}} {
		added := c.add()
		Contains(t, b.Follow(added).Body, `id="secret"`)
		api.Act(c.ending, Vars{"id": api.SQL("SELECT id FROM " + c.table + " ORDER BY created_at DESC LIMIT 1")})
		later := b.Follow(added).Body
		Contains(t, later, "has been revoked or replaced")
		Lacks(t, later, `id="secret"`, "Copy it into")
	}
}
