package oversight_test

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

var (
	listItem = regexp.MustCompile(`(?s)<li>(.*?)</li>`)
	tag      = regexp.MustCompile(`<[^>]*>`)
	older    = regexp.MustCompile(`href="/console([^"]+)">Older<`)
)

// itemsOf returns the text of each item of the page's lists, on one line.
func itemsOf(page string) (items []string) {
	for _, match := range listItem.FindAllStringSubmatch(page, -1) {
		text := tag.ReplaceAllString(strings.ReplaceAll(match[1], "</p>", " "), "")
		items = append(items, strings.Join(strings.Fields(html.UnescapeString(text)), " "))
	}
	return items
}

func textOf(page Answer) string {
	return strings.Join(itemsOf(page.Body), "\n")
}

func TestActivityPagesThroughChangesAndEventsInTheirOrder(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var want []string
	for i := range 50 {
		name := fmt.Sprintf("step%02d", i)
		if i%7 < 2 || i > 30 { // Each kind has runs, and one of them is longer than a page.
			api.Act("createRole", Vars{"name": name})
		} else {
			api.Update(Pilot, Vars{"personId": nil, "memberNumber": name})
		}
		want = slices.Insert(want, 0, name)
	}

	browser := Open(api, Admin)
	var got []string
	newest := regexp.MustCompile(`(?:→ |“)(step\d\d)`)
	for path := "/activity"; path != ""; {
		page := browser.Get(path)
		Equal(t, len(itemsOf(page.Body)) <= 15, true)
		for _, match := range newest.FindAllStringSubmatch(textOf(page), -1) {
			got = append(got, match[1])
		}
		if path = ""; older.MatchString(page.Body) {
			path = html.UnescapeString(older.FindStringSubmatch(page.Body)[1])
		}
	}
	Equal(t, got, want)
}

func TestActivityIsFilteredByPersonClubAndDate(t *testing.T) {
	t.Parallel()
	api := Start(t)
	api.SignIn("otheradmin", demo.Password)
	api.SignIn("pilot", "wrong")
	api.As(ClubAdmin).Update(Pilot, Vars{"remarks": "Winch only"})
	api.SQL("UPDATE security_events SET at = '2020-06-01 23:30Z' WHERE kind = 'SIGNED_IN' RETURNING 1")
	const signIn = "otheradmin (Other Club Administrator): Signed in"
	const failure, change = "Sign-in failed. The password was wrong.", "Winch only"

	browser := Open(api, Admin)
	for query, want := range map[string][]string{
		"person=pilot":                               {failure, change},
		"person=+PILOT+":                             {failure, change},
		"person=" + Pilot:                            {failure, change},
		"person=clubadmin":                           {change},
		"person=other+club":                          {signIn},
		"person=pilot&only=events":                   {failure},
		"person=pilot&only=changes":                  {change},
		"club=" + OtherClub:                          {signIn},
		"club=" + Club:                               {failure, change},
		"from=2020-06-01&to=2020-06-01":              {signIn},
		"from=2020-06-02&to=2020-06-02":              {},
		"from=2020-06-02&from.zone=60&to=2020-06-02": {signIn},
		"to=2020-06-01&to.zone=60":                   {},
		"from=" + time.Now().AddDate(0, 0, -2).Format(time.DateOnly): {failure, change},
	} {
		shown := textOf(browser.Get("/activity?" + query))
		for _, entry := range []string{signIn, failure, change} {
			Equal(t, strings.Contains(shown, entry), slices.Contains(want, entry), query, entry)
		}
	}
	Contains(t, browser.Get("/activity?person=administrator").Body, "Whom do you mean?", "/activity?person="+OtherAdmin)
	Contains(t, browser.Get("/activity?person=nobody").Body, "There is no such user.")
	Contains(t, browser.Get("/activity?from=yesterday").Body, "A date looks like 2026-05-03.")

	ownClub := Open(api, ClubAdmin)
	Lacks(t, textOf(ownClub.Get("/activity?club="+OtherClub)), signIn)
	Contains(t, ownClub.Get("/activity?person=otheradmin").Body, "There is no such user.")
}

func TestNamesCannotBeBorrowed(t *testing.T) {
	t.Parallel()
	api := Start(t, StartMailServer(t, "smtp").Use)
	thiefID := api.NewUser("mallory",
		Vars{"friendlyName": "System Administrator", "clubId": OtherClub, "roleIds": []string{SystemAdministrator}})
	thief := api.As(thiefID)
	thief.Update(Pilot, Vars{"remarks": "By the thief"})
	thief.Act("inviteUser", Vars{"id": Pilot})
	thief.Act("createWebhook", Vars{"url": api.URL + "/hook"})
	thief.NewApp(nil)

	linked := `by <a href="/console/users/` + thiefID + `"><bdi>mallory</bdi></a>`
	browser := Open(api, Admin)
	for path, times := range map[string]int{"/users/" + Pilot: 2, "/activity": 3, "/apps": 1, "/webhooks": 1} {
		Equal(t, strings.Count(browser.Get(path).Body, linked), times, path)
	}
	// Those who may not open that user's page get no link that leads nowhere.
	for _, viewer := range []string{ClubAdmin, Pilot} {
		page := Open(api, viewer).Get("/users/" + Pilot).Body
		Contains(t, page, "by <bdi>mallory</bdi>")
		Lacks(t, page, thiefID)
	}
}
