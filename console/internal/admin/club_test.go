package admin_test

import (
	"net/url"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	. "flsusers/server/apitest"
)

func TestASecondClubOfOneNameIsAskedAbout(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, Admin)
	Equal(t, admin.Post("/clubs", url.Values{"id": {Club}, "name": {"Demo Gliding Club"}}).Status, 303)
	Contains(t, admin.Post("/clubs", url.Values{"id": {OtherClub}, "name": {"Demo Gliding Club"}}).Body, "A second club")
	question := admin.Post("/clubs", url.Values{"name": {" demo  gliding CLUB"}})
	Equal(t, api.SQL("SELECT count(*) FROM clubs"), "2")
	Equal(t, admin.Post("/clubs", HiddenIn(question)).Status, 303)
	Equal(t, api.SQL("SELECT count(*) FROM clubs"), "3")
}

func TestTwoRenamesOfAClubConflict(t *testing.T) {
	t.Parallel()
	api := Start(t)
	admin := Open(api, Admin)
	rename := func(page Answer, name string) Answer {
		_, own, _ := strings.Cut(page.Body, `value="`+Club+`"`)
		was := HiddenIn(Answer{Body: own}).Get("was.name")
		return admin.Post("/clubs", url.Values{"id": {Club}, "was.name": {was}, "name": {name}})
	}
	page := admin.Get("/clubs")
	Equal(t, rename(page, "SG Zürich").Status, 303)
	conflict := rename(page, "Mine")
	Contains(t, Words(conflict), "someone else has set this to “SG Zürich”")
	Contains(t, admin.Post("/clubs", url.Values{"name": {"sg-zuerich"}}).Body, "Another club already has this name.")
	Equal(t, rename(conflict, "Mine").Status, 303)
	Equal(t, api.Act("updateClub", Vars{"id": Club, "name": "Third", "expectedName": "SG Zürich"}).Outcome(), "CONFLICT expectedName")
}
