package security_test

import (
	"fmt"
	"slices"
	"testing"

	"flsusers/db/demo"
	. "flsusers/server/apitest"
)

// exposedBy has a line for each user, such as "anna [CREATED LINK] reclaimed".
func exposedBy(c Client, actorID, since string) []string {
	c.T.Helper()
	return exposedBetween(c, Vars{"id": actorID, "since": since})
}

func exposedBetween(c Client, misuse Vars) (lines []string) {
	c.T.Helper()
	const query = `query($id: UUID!, $since: DateTime!, $until: DateTime) {
		exposedUsers(actorId: $id, since: $since, until: $until) { user { userName } exposures isReclaimed } }`
	type exposed struct {
		User        struct{ UserName string }
		Exposures   []string
		IsReclaimed bool
	}
	for _, one := range decode[[]exposed](c.T, c.GraphQL(query, misuse), "data.exposedUsers") {
		slices.Sort(one.Exposures)
		lines = append(lines, fmt.Sprint(one.User.UserName, " ", one.Exposures, map[bool]string{true: " reclaimed"}[one.IsReclaimed]))
	}
	return lines
}

func TestEachWayToExposeAUserIsListed(t *testing.T) {
	t.Parallel()
	api := Start(t)
	misused := newMember(api, "misused", SystemAdministrator)
	thief, ids := api.As(misused), map[string]string{}
	for _, name := range []string{
		"earlier", "edited", "password", "link", "address", "factor", "promoted", "demoted", "activated", "restored",
	} {
		ids[name] = newMember(api, name)
	}
	api.As(ids["factor"]).TurnOnSecondFactor(demo.Password)
	update(api.Client, ids["demoted"], Vars{"roleIds": ClubAdministrator})
	update(api.Client, ids["activated"], Vars{"accountState": 10})
	must(api.Client, "deleteUser", Vars{"id": ids["restored"]})
	handOver(thief, ids["earlier"])
	since := now(api)

	update(thief, misused, Vars{"notificationEmail": "thief@example.org"})
	update(thief, ids["edited"], Vars{"remarks": "harmless", "addRoleIds": FirstRole})
	update(thief, ids["demoted"], Vars{"roleIds": []string{}})
	handOver(api.Client, ids["edited"])
	must(thief, "deleteUser", Vars{"id": thief.NewUser("hidden", nil)})
	must(thief, "setPassword", Vars{"id": ids["password"], "newPassword": chosenPassword})
	handOver(thief, ids["link"])
	update(thief, ids["activated"], Vars{"accountState": 1})
	must(thief, "restoreUser", Vars{"id": ids["restored"]})
	update(thief, ids["address"], Vars{"notificationEmail": "thief@example.org"})
	must(thief, "removeSecondFactor", Vars{"id": ids["factor"], "password": demo.Password})
	update(thief, ids["promoted"], Vars{"addRoleIds": WorkflowExecutor})
	handOver(thief, thief.NewUser("planted", Vars{"clubId": OtherClub, "roleIds": SystemAdministrator}))

	all := []string{
		"planted [CREATED LINK]", "promoted [PROMOTED]", "activated [ACTIVATED]", "address [ADDRESS]", "factor [SECOND_FACTOR]",
		"link [LINK]", "password [PASSWORD]", "restored [RESTORED]", "hidden [CREATED DELETED]",
	}
	Equal(t, exposedBy(api.Client, misused, since), all)
	Equal(t, exposedBy(api.As(OtherAdmin), misused, since), all[:1])
	Equal(t, len(exposedBy(api.As(Pilot), misused, since)), 0)
}

func TestAUserIsReclaimedUntilExposedAgain(t *testing.T) {
	t.Parallel()
	api := Start(t)
	thief, since := api.As(ClubAdmin), now(api)
	handOver(thief, Pilot)
	handOver(thief, newMember(api, "anna"))
	Equal(t, reclaim(api.Client, Pilot, since, nil).Outcome(), "ok")
	Equal(t, exposedBy(api.Client, ClubAdmin, since), []string{"anna [LINK]", "pilot [LINK] reclaimed"})

	Equal(t, reclaim(thief, Pilot, since, Vars{"newPassword": chosenPassword}).Outcome(), "ok")
	Equal(t, exposedBy(api.Client, ClubAdmin, since), []string{"anna [LINK]", "pilot [LINK PASSWORD]"}, "a thief cannot tick it off")
}

// The only system administrator has nobody else to do it.
func TestTheOwnerOfAMisusedAccountReclaimsTheOthers(t *testing.T) {
	t.Parallel()
	api := Start(t)
	owner, thief, since := api.As(Admin), api.As(Admin), now(api)
	planted := thief.NewUser("planted", nil)
	Equal(t, reclaim(thief, Admin, since, Vars{"newPassword": "the thief's password"}).Outcome(), "ok")
	Equal(t, reclaim(thief, planted, since, Vars{"password": "the thief's password", "newPassword": chosenPassword}).Outcome(), "ok")

	Equal(t, isSignedIn(owner), false)
	owner = api.As(Admin)
	Equal(t, reclaim(owner, Admin, since, Vars{"password": "the thief's password", "newPassword": demo.Password}).Outcome(), "ok")
	misuse := Vars{"id": Admin, "since": since, "until": now(api)}
	Equal(t, exposedBetween(owner, misuse), []string{"planted [CREATED PASSWORD]"})
	Equal(t, reclaim(owner, planted, since, nil).Outcome(), "ok")
	Equal(t, exposedBetween(owner, misuse), []string{"planted [CREATED PASSWORD] reclaimed"})
}
