package security_test

import (
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// subjectsOf names each event by its user, or else by its kind.
func subjectsOf(c Client, since string) (subjects []string) {
	c.T.Helper()
	for _, e := range eventsOf(c, Vars{"since": since}) {
		if e.UserID == "" {
			e.UserFriendlyName = e.Kind
		}
		subjects = append(subjects, e.UserFriendlyName)
	}
	return subjects
}

func TestWhoSeesWhichEvents(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ids := map[string]string{}
	names := []string{"member", "head", "executor", "root", "gone", "abroad"}
	for name, roles := range map[string][]string{
		"member": nil, "head": {ClubAdministrator}, "executor": {WorkflowExecutor, ClubAdministrator}, "root": {SystemAdministrator},
		"gone": nil, "abroad": nil,
	} {
		ids[name] = newMember(api, name, roles...)
	}
	update(api.Client, ids["abroad"], Vars{"clubId": OtherClub})
	since := now(api)
	for _, name := range names {
		must(api.Client, "recordDownload", Vars{"id": ids[name]})
	}
	must(api.Client, "deleteUser", Vars{"id": ids["gone"]})
	must(api.Client, "updateClub", Vars{"id": Club, "name": "Soaring"})
	must(api.Client, "createRole", Vars{"name": "Tow pilot", "clubId": OtherClub})
	shared := must(api.Client, "createRole", Vars{"name": "Shared"}, "role { id }").Text("data.result.role.id")
	must(api.Client, "deleteRole", Vars{"id": shared})
	api.NewApp(Vars{"clubId": Club})
	must(api.Client, "createWebhook", Vars{"url": newHookURL(t), "clubId": Club})
	// These are the commands'. The last one is about the member.
	execute(api, "INSERT INTO security_events (kind) VALUES ('BACKUP_MADE')")
	execute(api, "INSERT INTO security_events (kind, user_id, club_id) VALUES ('SET_PASSWORD_RUN', ?, ?)", ids["member"], Club)

	for id, want := range map[string][]string{
		ids["member"]:   {"member"},
		Pilot:           nil,
		ids["head"]:     {"member", "head", "CLUB_RENAMED"},
		ids["executor"]: {"member", "head", "executor", "CLUB_RENAMED"},
		OtherAdmin:      {"abroad", "ROLE_CREATED"},
		ids["root"]: append(names,
			"CLUB_RENAMED", "ROLE_CREATED", "ROLE_CREATED", "ROLE_DELETED", "APP_CREATED", "WEBHOOK_CREATED", "BACKUP_MADE", "member"),
	} {
		Equal(t, subjectsOf(api.As(id), since), want, api.User(id)["userName"])
	}
	for _, filter := range []Vars{{"userId": ids["root"]}, {"involvedId": ids["abroad"]}, {"clubId": OtherClub}, {"kinds": "APP_CREATED"}} {
		Equal(t, kindsOf(eventsOf(api.As(ClubAdmin), filter)), "", "a filter shows no more", filter)
	}
	Equal(t, api.WithToken("").GraphQL(`{ securityLog { nodes { kind } } }`, nil).Outcome(), "UNAUTHENTICATED")
}

func TestAClubSeesOnlyTheTimeInIt(t *testing.T) {
	t.Parallel()
	api := Start(t)
	ofPilot := func(reader string) string { return kindsOf(eventsOf(api.As(reader), Vars{"userId": Pilot})) }
	handOver(api.Client, Pilot)
	update(api.Client, Pilot, Vars{"clubId": OtherClub})
	must(api.Client, "recordDownload", Vars{"id": Pilot})
	Equal(t, []string{ofPilot(ClubAdmin), ofPilot(OtherAdmin), ofPilot(Pilot)},
		[]string{"", "DATA_DOWNLOADED", "LINK_HANDED_OVER DATA_DOWNLOADED"})

	update(api.Client, Pilot, Vars{"clubId": Club})
	Equal(t, []string{ofPilot(ClubAdmin), ofPilot(OtherAdmin)}, []string{"LINK_HANDED_OVER", ""})
	update(api.Client, Pilot, Vars{"addRoleIds": WorkflowExecutor})
	Equal(t, ofPilot(ClubAdmin), "")
}

func TestWhichTokensSeeTheLog(t *testing.T) {
	t.Parallel()
	api := Start(t)
	handOver(api.Client, Pilot)
	atApp := func(settings Vars) Client {
		return api.WithToken(api.NewApp(settings).TokensFor(api.As(Admin).Token).Text("access_token"))
	}
	for name, token := range map[string]struct {
		Client
		sees bool
	}{
		"an API token":           {api.NewAPIToken(demo.Password, false), true},
		"a read-only one":        {api.NewAPIToken(demo.Password, true), true},
		"a membersOnly one":      {newToken(api.Client, Vars{"membersOnly": true}), false},
		"one that is both":       {newToken(api.Client, Vars{"membersOnly": true, "readOnly": true}), false},
		"an app's":               {atApp(Vars{"mayUseApi": true}), false},
		"an administering app's": {atApp(Vars{"mayUseApi": true, "mayAdminister": true}), false},
	} {
		Equal(t, len(eventsOf(token.Client, nil)) > 0, token.sees, name)
		Equal(t, len(exposedBy(token.Client, Admin, longAgo)) > 0, token.sees, name)
	}
}
