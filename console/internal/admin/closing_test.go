package admin_test

import (
	"fmt"
	"net/url"
	"sync"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// leavingClub is a club that a test closes, as the demo's system administrator.
type leavingClub struct {
	Browser
	api      *API
	id, path string
}

const leavingName = "Aéro-club d'Été"

func newLeavingClub(api *API, members int) leavingClub {
	id := api.Act("createClub", Vars{"name": leavingName}, "club { id }").Text("data.result.club.id")
	for first := 0; first < members; first += 500 {
		var inputs []Vars
		for i := first; i < min(first+500, members); i++ {
			name := fmt.Sprint(id, i)
			inputs = append(inputs, Vars{"clubId": id, "userName": name, "friendlyName": "Leaver", "notificationEmail": "a@example.org"})
		}
		const create = `mutation($inputs: [CreateUserInput!]!) { result: createUsers(inputs: $inputs) { userErrors { code field } } }`
		Equal(api.T, api.GraphQL(create, Vars{"inputs": inputs}).Outcome(), "ok")
	}
	return leavingClub{Open(api, Admin), api, id, "/clubs/" + id + "/close"}
}

// form is the page's, with the right name.
func (c leavingClub) form() url.Values {
	form := HiddenIn(c.Get(c.path))
	form.Set("name", leavingName)
	return form
}

// state counts the members, the deleted and the erased ones, and tells whether the club is open.
func (c leavingClub) state() string {
	return c.api.SQL(`SELECT concat_ws(' ', count(*) - count(deleted_at), count(deleted_at) - count(erased_at), count(erased_at),
		(SELECT CASE WHEN deleted_at IS NULL THEN 'open' ELSE 'closed' END FROM clubs WHERE id = ?0)) FROM users WHERE club_id = ?0`, c.id)
}

// onUpdate has the database run a statement after each change to a user that meets the condition.
func (c leavingClub) onUpdate(condition, statement string) {
	_, err := c.api.Store.NewRaw(`CREATE FUNCTION interfere() RETURNS trigger LANGUAGE plpgsql AS $$
		BEGIN ` + statement + `; RETURN NULL; END $$;
		CREATE TRIGGER interfere AFTER UPDATE ON users FOR EACH ROW WHEN (` + condition + `)
		EXECUTE FUNCTION interfere()`).Exec(c.T.Context())
	Equal(c.T, err, nil)
}

// memberAt counts in the order in which the members are taken.
func (c leavingClub) memberAt(position int) string {
	return c.api.SQL("SELECT id FROM users WHERE club_id = ? ORDER BY id OFFSET ? LIMIT 1", c.id, position)
}

const closedNotice = "The club “" + leavingName + "” is closed."

func TestClosingAClubErasesItsMembersAndNoOthers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	c, namesake := newLeavingClub(api, 4), newLeavingClub(api, 1)
	api.Update(c.memberAt(0), Vars{"roleIds": newRole(api, "Board", c.id)})
	api.Act("deleteUsers", Vars{"ids": []string{c.memberAt(1), c.memberAt(2)}})
	api.Act("eraseUser", Vars{"id": c.memberAt(2)})
	Contains(t, c.Get("/clubs").Body, c.path)
	page := c.Get(c.path)
	Contains(t, page.Body, "Members: 2", "Deleted members: 1", "Roles: 1", "Apps: 0", "Another club has the same name.")
	download := "/users.csv?club=" + c.id
	Equal(t, matchesIn(page, `href="/console(/users.csv[^"]+)"`), []string{download, download + "&show=deleted"})

	form := c.form()
	for _, wrong := range []string{"", " ", "Aéro-club", "Demo Gliding Club"} {
		form.Set("name", wrong)
		Contains(t, c.Post(c.path, form).Body, "This is not the name of the club.")
	}
	Equal(t, c.state(), "2 1 1 open")
	form.Set("name", "aero-club d’été ") // As a phone may type it.
	Contains(t, Words(c.Follow(c.Post(c.path, form))), closedNotice)
	Equal(t, []string{c.state(), namesake.state()}, []string{"0 0 4 closed", "1 0 0 open"})

	form.Set("once", "a second tab")
	Contains(t, Words(c.Follow(c.Post(c.path, form))), closedNotice)
	Contains(t, Words(c.Get(c.path)), closedNotice)
	Contains(t, c.Post("/clubs", url.Values{"id": {c.id}, "was.name": {"x"}, "name": {"Late"}}).Body, "There is no club with this id.")
}

func TestAnEmptyClubIsClosedOnlyByASystemAdministrator(t *testing.T) {
	t.Parallel()
	api := Start(t)
	c, script := newLeavingClub(api, 0), Open(api, "")
	script.Cookie = "flsusers_session=" + api.NewAPIToken(demo.Password, false).Token
	for _, b := range []Browser{Open(api, ClubAdmin), script} {
		Equal(t, []int{b.Get(c.path).Status, b.Post(c.path, c.form()).Status}, []int{403, 403})
	}
	Equal(t, []int{c.Get("/clubs/nonsense/close").Status, c.Get("/clubs/" + Nothing + "/close").Status}, []int{404, 404})
	Lacks(t, c.Get(c.path).Body, "users.csv")
	Equal(t, c.Post(c.path, c.form()).Status, 303)
	Equal(t, c.state(), "0 0 0 closed")
}

func TestNobodyIsTouchedWhileSomethingIsInTheWay(t *testing.T) {
	t.Parallel()
	api := Start(t)
	c := newLeavingClub(api, 2)
	form, chief := c.form(), c.memberAt(1)
	expectObstacle := func(link string) {
		t.Helper()
		before := api.Snapshot()
		for _, page := range []Answer{c.Get(c.path), c.Post(c.path, form)} {
			Contains(t, page.Body, "What is in the way", `href="/console`+link+`"`)
			Lacks(t, page.Body, "Close the club for good")
		}
		Equal(t, api.Snapshot(), before)
	}
	app := api.NewApp(Vars{"clubId": c.id})
	expectObstacle("/apps/" + app.ID)
	api.Act("deleteApp", Vars{"id": app.ID})
	hook := api.NewReceiver(Vars{"clubId": c.id})
	expectObstacle("/webhooks#" + hook.ID)
	api.Act("deleteWebhook", Vars{"id": hook.ID})
	api.Update(chief, Vars{"roleIds": SystemAdministrator})
	expectObstacle("/users/" + chief)
	Contains(t, c.Get("/clubs/"+Club+"/close").Body, "Your own account is in this club.", `href="/console/users/`+Admin+`"><bdi>`)
}

func TestAMemberWhomThePageDidNotCountIsNotErased(t *testing.T) {
	t.Parallel()
	api := Start(t)
	c := newLeavingClub(api, 2)
	form := c.form()
	api.Update(c.memberAt(0), Vars{"clubId": OtherClub}) // So the number stays the same.
	api.Update(Pilot, Vars{"clubId": c.id})
	again := c.Post(c.path, form)
	Contains(t, again.Body, "The club was not closed.", "Someone has joined or left the club")
	Equal(t, c.state(), "2 0 0 open")

	form = c.form()
	c.onUpdate("NEW.id = '"+Pilot+"'", "UPDATE users SET club_id = NEW.club_id, role_ids = '{}' WHERE id = '"+Sample+"'")
	Contains(t, c.Post(c.path, form).Body, "has stopped half way", "The club still has members (1).", "erased for good: 2 of 2")
	Equal(t, c.state(), "1 0 2 open")
}

func TestClosingSparesAMemberWhoMovesAwayAndCanBeRepeatedAfterAFailure(t *testing.T) {
	t.Parallel()
	api := Start(t)
	c := newLeavingClub(api, 503)
	first, failing, mover := c.memberAt(0), c.memberAt(501), c.memberAt(502)
	c.onUpdate("NEW.id IN ('"+first+"', '"+failing+"')", `UPDATE users SET club_id = '`+OtherClub+`' WHERE id = '`+mover+`';
		IF NEW.id = '`+failing+`' AND NEW.erased_at IS NOT NULL THEN RAISE 'the disk is full'; END IF`)
	Contains(t, c.Post(c.path, c.form()).Body, "Something went wrong.", "Members deleted: 502 of 503", "Members erased for good: 500 of 503")
	Equal(t, c.state(), "0 2 500 open")
	Equal(t, api.User(mover)["friendlyName"], "Leaver")

	_, err := api.Store.NewRaw("DROP TRIGGER interfere ON users").Exec(t.Context())
	Equal(t, err, nil)
	Equal(t, c.Post(c.path, c.form()).Status, 303)
	Equal(t, c.state(), "0 0 502 closed")
}

func TestASessionThatEndsHalfWayIsToldWhatWasDone(t *testing.T) {
	t.Parallel()
	c := newLeavingClub(Start(t), 1)
	c.onUpdate("NEW.deleted_at IS NOT NULL", "DELETE FROM tokens WHERE user_id = '"+Admin+"'")
	Contains(t, c.Post(c.path, c.form()).Body, "The session has ended.", "Members deleted: 1 of 1", "Members erased for good: 0 of 1")
}

func TestSeveralTabsCloseOneClubAtOnce(t *testing.T) {
	t.Parallel()
	c := newLeavingClub(Start(t), 40)
	var tabs sync.WaitGroup
	for _, form := range []url.Values{c.form(), c.form(), c.form()} {
		tabs.Go(func() {
			answer := c.Post(c.path, form)
			Equal(t, answer.Status, 303, answer.Body)
		})
	}
	tabs.Wait()
	Equal(t, c.state(), "0 0 40 closed")
}
