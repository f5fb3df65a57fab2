package oversight_test

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	. "flsusers/console/internal/page/pagetest"
	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

const since = "2020-01-01T00:00:00Z"

// misusePage is the page about one account, in an administrator's browser.
type misusePage struct {
	Browser
	path string
}

func openMisuse(api *API, viewerID, userID string) misusePage {
	return misusePage{Open(api, viewerID), "/users/" + userID + "/misuse"}
}

func (m misusePage) show() Answer {
	return m.Get(m.path + "?since=" + since)
}

// deeds returns the part of the page that lists what still stands.
func (m misusePage) deeds() string {
	_, rest, _ := strings.Cut(m.show().Body, `id="deeds"`)
	part, _, _ := strings.Cut(rest, "</section>")
	return part
}

var stepButton = regexp.MustCompile(`name="step" value="([^"]+)"`)

// press presses the button of the one deed that has the text, and answers any question with yes.
func (m misusePage) press(text string) Answer {
	m.T.Helper()
	for _, item := range listItem.FindAllString(m.deeds(), -1) {
		if button := stepButton.FindStringSubmatch(item); button != nil && strings.Contains(itemsOf(item)[0], text) {
			return m.send(html.UnescapeString(button[1]))
		}
	}
	m.T.Fatalf("no deed with a button has %q: %q", text, itemsOf(m.deeds()))
	return Answer{}
}

func (m misusePage) send(step string) Answer {
	answer := m.Post(m.path+"/undo", url.Values{"since": {since}, "step": {step}})
	if answer.Status == http.StatusOK {
		answer = m.Post(m.path+"/undo", HiddenIn(answer))
	}
	return m.Follow(answer)
}

func (m misusePage) reclaim(pairs ...string) Answer {
	return m.Follow(m.Post(m.path, Edit(Answer{}, append(pairs, "since", since)...)))
}

func TestEachChangeThatStandsHasAButtonOrAReason(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ids := map[string]string{}
	for _, name := range []string{"deleted", "erased", "corrected", "moved", "protected"} {
		ids[name] = api.NewUser(name, nil)
	}
	thief := api.As(ClubAdmin)
	thief.Update(Pilot, Vars{"remarks": "first"})
	thief.Update(Pilot, Vars{"remarks": "second"})
	thief.NewUser("planted", nil)
	thief.Act("deleteUsers", Vars{"ids": []string{ids["deleted"], ids["erased"]}})
	thief.Act("eraseUser", Vars{"id": ids["erased"]})
	thief.Update(ids["corrected"], Vars{"friendlyName": "Wrong"})
	api.Update(ids["corrected"], Vars{"friendlyName": "Right"})
	thief.Update(ids["moved"], Vars{"roleIds": []string{ClubAdministrator}})
	api.Update(ids["moved"], Vars{"clubId": OtherClub})
	thief.Act("setPassword", Vars{"id": ids["protected"], "newPassword": "the thief's own"})
	thief.Act("createRole", Vars{"name": "Mischief", "clubId": Club})

	page := openMisuse(api, Admin, ClubAdmin)
	want := []string{
		"Role “Mischief” created.*correct it under", "protected: New password.*may know this password",
		"moved: Changed.*Club Administrator.*changed again later", `\(erased\): Erased.*cannot be undone`,
		"deleted: Deleted.*Restore$", "planted: Created.*Delete$", "first → second.*Undo$",
	}
	items := itemsOf(page.deeds())
	Equal(t, len(items), len(want), items)
	for i := range min(len(items), len(want)) {
		Equal(t, regexp.MustCompile(want[i]).MatchString(items[i]), true, want[i], items[i])
	}

	Contains(t, page.press("first → second").Body, "1 change was taken back.")
	page.press("nothing → first")
	page.press("planted: Created")
	page.press("deleted: Deleted")
	openMisuse(api, Admin, ids["protected"]).reclaim("password", demo.Password)
	Equal(t, len(itemsOf(page.deeds())), 3, itemsOf(page.deeds()))
	Equal(t, api.User(Pilot)["remarks"], nil)
	Equal(t, api.User(ids["deleted"])["userName"], "deleted")
	Contains(t, textOf(page.show()), "planted Deleted Not taken back It was created.", "protected Taken back Its password was set.",
		"moved Not taken back It was given an administrator's role.")
}

func TestManyChangesAreTakenBackPageByPage(t *testing.T) {
	t.Parallel()
	api := Start(t)
	var ids []string
	for i := range 70 {
		ids = append(ids, api.NewUser(fmt.Sprint("member", i), nil))
	}
	thief := api.As(ClubAdmin)
	planted := thief.NewUser("planted", nil)
	thief.Update(planted, Vars{"roleIds": []string{ClubAdministrator}})
	for _, input := range []Vars{{"remarks": "one"}, {"remarks": "two"}, {"accountState": 10}} {
		thief.GraphQL(`mutation($ids: [UUID!]!, $input: UpdateUserInput!) { updateUsers(ids: $ids, input: $input) { __typename } }`,
			Vars{"ids": ids, "input": input})
	}

	page := openMisuse(api, Admin, ClubAdmin)
	Contains(t, textOf(page.show()), "planted Not taken back It was created. It was given an administrator's role.")
	Contains(t, page.deeds(), "Older")
	question := page.Post(page.path+"/undo", url.Values{"since": {since}, "step": {"all"}})
	Contains(t, question.Body, "Take back the changes to these members?", "member69")
	Equal(t, api.User(ids[0])["accountState"], 10)

	for range 3 {
		Contains(t, page.send("all").Body, "changes were taken back.")
	}
	Contains(t, page.deeds(), "Nothing.")
	Equal(t, api.SQL("SELECT count(*) FROM users WHERE user_name LIKE 'member%' AND remarks IS NULL AND account_state = 1"), "70")
	Equal(t, api.User(planted), nil)
	Contains(t, page.send("all").Body, "Nothing was changed.")
}

func TestAppsAndWebhooksAreTakenBack(t *testing.T) {
	t.Parallel()
	api := Start(t)
	wiki := api.NewApp(Vars{"name": "Wiki"})
	forum := api.NewApp(Vars{"name": "Forum"})
	ours := api.Act("createWebhook", Vars{"url": "http://localhost:1/ours"}, "webhook { id }").Text("data.result.webhook.id")
	thiefID := api.NewUser("mallory", Vars{"roleIds": []string{SystemAdministrator}})
	thief := api.As(thiefID)
	thief.NewApp(Vars{"name": "<b>Trap</b>"})
	stolen := thief.Act("renewAppSecret", Vars{"id": wiki.ID}, "secret").Text("data.result.secret")
	thief.Act("deleteApp", Vars{"id": forum.ID})
	stolenToo := thief.Act("takeOverWebhook", Vars{"id": ours}, "secret").Text("data.result.secret")
	planted := thief.Act("createWebhook", Vars{"url": "http://127.0.0.1:1/thief"}, "webhook { id }").Text("data.result.webhook.id")
	api.Act("takeOverWebhook", Vars{"id": planted}) // That does not make it harmless.

	page := openMisuse(api, Admin, thiefID)
	Lacks(t, page.deeds(), "<b>")
	Contains(t, page.press("New secret for the app “Wiki”").Body, "fls_secret_")
	Contains(t, page.press("New secret for the webhook to “localhost:1”").Body, "whsec_")
	Contains(t, page.press("App “<b>Trap</b>” added").Body, "The app was deleted.")
	Contains(t, page.press("Webhook to “127.0.0.1:1” added").Body, "The webhook was deleted.")

	items := itemsOf(page.deeds())
	Equal(t, len(items), 1, items)
	Contains(t, items[0], "App “Forum” deleted", "must be added again")
	left := api.GraphQL(`query($secrets: [String!]!) { apps { name } webhooks { id } areSecretsValid(secrets: $secrets) }`,
		Vars{"secrets": []string{stolen, stolenToo}})
	Equal(t, left.Get("data"),
		Vars{"apps": []Vars{{"name": "Wiki"}}, "webhooks": []Vars{{"id": ours}}, "areSecretsValid": []bool{false, false}})
}

func TestTheOnlyAdministratorTakesTheirOwnAccountBack(t *testing.T) {
	t.Parallel()
	api := Start(t)
	thief := api.As(Admin)
	wiki := api.NewApp(Vars{"name": "Wiki"})
	api.SQL("UPDATE security_events SET at = '2019-01-01' RETURNING 1")
	thief.Act("renewAppSecret", Vars{"id": wiki.ID})
	thief.Update(Pilot, Vars{"notificationEmail": "thief@example.net"})

	page := openMisuse(api, Admin, Admin)
	Contains(t, page.deeds(), "Take it back first")
	const chosen = "a new and better password"
	Contains(t, page.reclaim("password", demo.Password, "newPassword", chosen, "repeated", "another").Body, "The two passwords differ.")
	Contains(t, page.reclaim("password", "wrong", "newPassword", chosen, "repeated", chosen).Body, "This is not your present password.")
	Equal(t, thief.User(Pilot) != nil, true)
	Contains(t, page.reclaim("password", demo.Password, "newPassword", chosen, "repeated", chosen).Body, "The account is taken back.")
	Equal(t, thief.User(Pilot), nil)
	Equal(t, api.SignIn("admin", chosen).Outcome(), "ok")

	// What the owner does from here on is not listed as the thief's.
	page.press("New secret for the app")
	page.press("thief@example.net")
	openMisuse(api, Admin, Pilot).reclaim("password", chosen)
	Contains(t, page.deeds(), "Nothing.")
	Contains(t, textOf(page.show()), "pilot (Pilot) Taken back Its email was changed.")
}

func TestWhoMayOpenTheMisusePage(t *testing.T) {
	t.Parallel()
	api := Start(t)
	for pair, status := range map[[2]string]int{
		{ClubAdmin, Pilot}: http.StatusOK, {Admin, OtherAdmin}: http.StatusOK,
		{Pilot, Pilot}: http.StatusForbidden, {ClubAdmin, Admin}: http.StatusForbidden,
		{OtherAdmin, Pilot}: http.StatusNotFound, {Admin, "nonsense"}: http.StatusNotFound,
	} {
		page := openMisuse(api, pair[0], pair[1])
		Equal(t, page.show().Status, status, pair)
		if status != http.StatusOK {
			Equal(t, page.reclaim("password", demo.Password).Status, status, pair)
		}
	}
	page := openMisuse(api, Admin, Pilot)
	Contains(t, page.Get(page.path+"?day=2020-01-01&day.zone=60").Body, `name="since" value="2020-01-01T00:00:00&#43;01:00"`)
	Equal(t, page.Get(page.path+"?since=soon").Status, http.StatusBadRequest)
	Equal(t, page.send("nonsense 1 2").Status, http.StatusBadRequest)
}
