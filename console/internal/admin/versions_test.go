package admin_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"

	"flsusers/console/internal/page"
)

func TestTheSameFormAfterAColleaguesSaveIsNoDoubleClick(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin, colleague, app := Open(api, Admin), Open(api, Admin), api.NewApp(nil).ID
	role := api.Act("createRole", Vars{"name": "Board"}, "role { id }").Text("data.result.role.id")
	for _, c := range []struct{ path, id, table string }{{"/clubs", OtherClub, "clubs"}, {"/roles", role, "roles"}, {"/apps/" + app, app, "apps"}} {
		stored := func() string { return api.SQL("SELECT name FROM "+c.table+" WHERE id = ?", c.id) }
		form := Edit(admin.Get(c.path), "id", c.id, "name", "Mine", "once", c.path)
		for range 2 {
			Contains(t, admin.Follow(admin.Post(c.path, form)).Body, "Saved.")
		}
		theirs := url.Values{"id": {c.id}, "name": {"Theirs"}, "was.name": {page.Fingerprint("Mine")}}
		Equal(t, []any{colleague.Post(c.path, theirs).Status, stored()}, []any{303, "Theirs"}, c.path)
		saysSaved := strings.Contains(admin.Follow(admin.Post(c.path, form)).Body, "Saved.")
		Equal(t, saysSaved, stored() == "Mine", c.path)
	}
}
